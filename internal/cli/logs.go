package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/testbed/supervisor"
)

func init() { register(newLogs) }

func newLogs() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "logs [NAME] NODE",
		Short:   "Print the log of a router in a running lab",
		Long:    "Print the log of a router in a running lab, with whatever its schemes print.\nAt least the last 32 KiB are kept.",
		Example: "  ndnlab logs tree r2",
	}
	return onRunning(cmd, []operand{anyNode}, func(lab supervisor.Running, args []string) error {
		log, err := lab.Log(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		return show(cmd, log, func(w io.Writer) error {
			for line := range strings.Lines(strings.ReplaceAll(log.Text, "\t", "    ")) {
				fmt.Fprintln(w, table.Clean(strings.TrimSuffix(line, "\n")))
			}
			return nil
		})
	})
}
