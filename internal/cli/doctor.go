package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/internal/testbed/netns"
	"github.com/ndnlab/ndnlab/internal/testbed/state"
	"github.com/ndnlab/ndnlab/internal/testbed/wiring"
)

func init() { register(newDoctor) }

type checkup struct {
	Auto     string              `json:"auto"` // what --runtime auto takes
	Runtimes []machine.Diagnosis `json:"runtimes"`
	// Netem is whether this machine's kernel has it; null if that could not be tried.
	Netem      *bool  `json:"netem"`
	State      string `json:"state,omitempty"`
	StateError string `json:"stateError,omitempty"`
}

func newDoctor() *cobra.Command {
	return &cobra.Command{
		Use:     "doctor",
		Short:   "Say what this machine can run, and how to get the rest",
		Example: "  ndnlab doctor",
		GroupID: groupRun,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx := cmd.Context()
			c := checkup{Runtimes: machine.Diagnose(ctx)}
			c.Auto = machine.Preferred(c.Runtimes)
			if has, err := netns.New().Netem(ctx); err == nil {
				c.Netem = &has
			}
			var err error
			if c.State, err = state.Dir(); err != nil {
				c.StateError = err.Error()
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			return show(cmd, c, c.write)
		},
	}
}

func (c checkup) write(w io.Writer) error {
	row := func(name, verdict, text string) { fmt.Fprintf(w, "%-8s%-5s%s\n", name, verdict, text) }
	for _, d := range c.Runtimes {
		if !d.Available {
			row(d.Name, "no", d.Detail)
		} else {
			row(d.Name, "yes", d.Detail)
		}
		if d.Remedy != "" {
			row("", "", d.Remedy)
		}
		if d.LimitedBy != "" {
			row("", "", fmt.Sprintf("room for about %d routers, set by %s", d.MaxRouters, d.LimitedBy))
		}
	}
	switch {
	case c.Netem == nil:
		row("netem", "?", "cannot be tried from here; each run says which shaper it uses")
	case *c.Netem:
		row("netem", "yes", "the kernel shapes links")
	default:
		row("netem", "no", "routers shape their own links, which needs nothing")
		row("", "", "to have netem, "+wiring.NetemRemedy)
	}
	if c.StateError != "" {
		row("state", "no", c.StateError)
	} else {
		row("state", "yes", c.State)
	}
	fmt.Fprintf(w, "\n--runtime auto takes %s.\n", c.Auto)
	return nil
}
