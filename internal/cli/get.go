package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/testbed/supervisor"
	"github.com/ndnlab/ndnlab/internal/testbed/web"
)

func init() { register(newGet) }

func newGet() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "get [NAME] NODE /a/name",
		Short: "Ask for one name at a router of a running lab",
		Long: `Ask for one name at a router of a running lab, and say who answered.

A catalog's chunks are named PREFIX/ORIGIN/OBJECT/seg=CHUNK. The request counts
like any other. If it fails, the exit status is 1.`,
		Example: "  ndnlab get tree r8 /lab/origin/17/seg=0",
	}
	examples := func(lab web.Names, _ []string) []string { return []string{lab.Example} }
	return onRunning(cmd, []operand{anyNode, examples}, func(lab supervisor.Running, args []string) error {
		reply, err := lab.Get(cmd.Context(), args[0], args[1])
		if err != nil {
			return err
		}
		failed := reply.Outcome == meter.Failed.String()
		err = show(cmd, reply, func(w io.Writer) error {
			if !failed {
				table.Write(w, 2, [][]string{
					{"outcome", "served by", "hops", "latency", "bytes"},
					{reply.Outcome, reply.ServedBy, fmt.Sprint(reply.Hops), fmt.Sprintf("%.2f ms", reply.LatencyMs), fmt.Sprint(reply.Bytes)},
				})
			}
			return nil
		})
		if err == nil && failed {
			names, _ := namesIn(cmd.Context(), lab.Name)
			err = fmt.Errorf("the request for %s failed after %.1f ms; this lab's names look like %s, and 'ndnlab show' lists a router's fib and faces",
				reply.Name, reply.LatencyMs, names.Example)
		}
		return err
	})
}
