package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ndnlab/ndnlab/internal/analysis/report"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/testbed/supervisor"
	"github.com/ndnlab/ndnlab/internal/testbed/web"
)

func init() { register(newStatus) }

func newStatus() *cobra.Command {
	var watch bool
	cmd := &cobra.Command{
		Use:   "status [NAME]",
		Short: "Show a running lab's figures so far",
		Long: `Show a running lab's figures so far, and the address of its live page.

With --json it prints a run as result.json holds it.`,
		Example: "  ndnlab status\n  ndnlab status tree --watch",
	}
	cmd.Flags().BoolVarP(&watch, "watch", "w", false, "redraw every second, until Ctrl-C or the lab's end")
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error { return notWithData(cmd, watch, "--watch") }
	return onRunning(cmd, nil, func(lab supervisor.Running, _ []string) error {
		if watch {
			return watchStatus(cmd, lab)
		}
		run, err := lab.Status(cmd.Context(), false)
		if err != nil {
			return err
		}
		return show(cmd, run, func(w io.Writer) error {
			printStatus(w, lab, &run)
			return nil
		})
	})
}

func printStatus(w io.Writer, lab supervisor.Running, run *result.Run) {
	const lastEvents = 5
	seconds := func(s float64) time.Duration { return time.Duration(s) * time.Second }
	fmt.Fprintf(w, "%s: %d routers in %s, %s shaper, %v measured\n", table.Clean(lab.Name), len(run.Nodes), run.Runtime, run.Shaper, seconds(run.MeasuredSeconds))
	fmt.Fprintln(w, "live page:", web.PageURL(lab.URL, lab.Token))
	for _, e := range run.Events[max(len(run.Events)-lastEvents, 0):] {
		fmt.Fprintf(w, "at %v: %s\n", seconds(e.AtSeconds), table.Clean(e.Label))
	}
	report.Text(w, run)
}

func watchStatus(cmd *cobra.Command, lab supervisor.Running) error {
	for {
		run, err := lab.Status(cmd.Context(), true)
		if err != nil {
			return endOfWatch(cmd, lab, err)
		}
		var screen bytes.Buffer
		printStatus(&screen, lab, &run)
		if _, err := io.WriteString(cmd.OutOrStdout(), redraw(screen.String())); err != nil {
			return err
		}
		if !pause(cmd.Context(), time.Second) {
			return nil
		}
	}
}

// redraw replaces a terminal's content with as much of text as fits.
func redraw(text string) string {
	_, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil {
		return text + "\n"
	}
	lines := strings.SplitAfter(text, "\n")
	return "\x1b[H\x1b[J" + strings.Join(lines[:min(len(lines), max(height-2, 1))], "")
}

// endOfWatch is the outcome of a command that goes on until Ctrl-C or the lab's end.
func endOfWatch(cmd *cobra.Command, lab supervisor.Running, err error) error {
	switch {
	case cmd.Context().Err() != nil:
		return nil //nolint:nilerr // Ctrl-C is how such a command ends
	case !errors.Is(err, web.ErrNoAnswer):
		return err
	}
	notice(cmd, fmt.Sprintf("the lab %q has ended", lab.Name))
	return nil
}
