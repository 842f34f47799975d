package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/testbed/conductor"
	"github.com/ndnlab/ndnlab/internal/testbed/pcap"
	"github.com/ndnlab/ndnlab/internal/testbed/supervisor"
)

func init() { register(newCapture) }

type captured struct {
	File    string `json:"file"`
	Packets uint   `json:"packets"`
	// Missed counts packets that came faster than they could be written.
	Missed int `json:"missed"`
}

func newCapture() *cobra.Command {
	var (
		file     string
		count    uint
		duration time.Duration
	)
	cmd := &cobra.Command{
		Use:   "capture [NAME] A B -w FILE",
		Short: "Write the packets of a running lab's link as pcap",
		Long: `Write the packets of a running lab's link as pcap, until Ctrl-C or a limit.

Both directions are recorded as router A sends and receives them: NDN over UDP,
port 6363. It needs no privilege.`,
		Example: "  ndnlab capture tree r1 r2 -w r1-r2.pcap --duration 5s\n  ndnlab capture tree r1 r2 -w - | wireshark -k -i -",
	}
	cmd.Flags().StringVarP(&file, "write", "w", "", "the `file` to write, or - for standard output")
	cmd.Flags().UintVarP(&count, "count", "c", 0, "stop after this many packets")
	cmd.Flags().DurationVar(&duration, "duration", 0, "stop after this time, such as 10s")
	cobra.CheckErr(cmd.MarkFlagRequired("write"))
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		if duration < 0 {
			return &problem.Error{File: "--duration", Cause: "it is negative", Remedy: "give a time such as 10s"}
		}
		return notWithData(cmd, file == "-", "-w -")
	}
	return onRunning(cmd, []operand{anyNode, neighbour}, func(lab supervisor.Running, args []string) error {
		ctx, stop := context.WithCancel(cmd.Context())
		defer stop()
		packets, err := lab.Capture(ctx, args[0], args[1])
		if err != nil {
			return err
		}
		out := os.Stdout
		if file != "-" {
			if out, err = os.Create(file); err != nil {
				return &problem.Error{File: "-w", Cause: err.Error(), Remedy: "name a file that can be written"}
			}
		}
		if duration > 0 {
			defer time.AfterFunc(duration, stop).Stop()
		}
		notice(cmd, table.Clean(fmt.Sprintf("capturing %s–%s; Ctrl-C stops", args[0], args[1])))
		done, err := writeCapture(out, packets, count)
		if err := errors.Join(err, out.Close()); err != nil {
			return err
		}
		done.File = file
		return show(cmd, done, func(io.Writer) error {
			notice(cmd, fmt.Sprintf("%d packets written to %s", done.Packets, table.Clean(file)))
			if done.Missed > 0 {
				notice(cmd, fmt.Sprintf("warning: %d more came too fast to be captured; the lab did not lose them", done.Missed))
			}
			return nil
		})
	})
}

func writeCapture(out io.Writer, packets iter.Seq[conductor.Datagram], limit uint) (done captured, err error) {
	w, err := pcap.NewWriter(out)
	if err != nil {
		return done, err
	}
	for d := range packets {
		if err := w.Write(d.Time, d.From, d.To, d.Data); err != nil {
			return done, err
		}
		done.Missed += d.Missed
		if done.Packets++; done.Packets == limit {
			break
		}
	}
	return done, nil
}
