package cli

import (
	"context"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testbed/state"
	"github.com/ndnlab/ndnlab/internal/testbed/supervisor"
	"github.com/ndnlab/ndnlab/internal/testbed/web"
)

// operand lists the choices for an argument that follows a running lab's name, given those before it.
type operand func(lab web.Names, before []string) []string

func anyNode(lab web.Names, _ []string) []string { return lab.Nodes }

func neighbour(lab web.Names, before []string) (names []string) {
	for _, ends := range lab.Links {
		if i := slices.Index(ends[:], before[0]); i >= 0 {
			names = append(names, ends[1-i])
		}
	}
	return names
}

// onRunning makes cmd one whose arguments are an optional NAME and then the operands.
func onRunning(cmd *cobra.Command, operands []operand, run func(lab supervisor.Running, args []string) error) *cobra.Command {
	cmd.GroupID = groupLive
	cmd.Args = cobra.RangeArgs(len(operands), len(operands)+1)
	cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		return completeRunning(cmd.Context(), operands, args), cobra.ShellCompDirectiveNoFileComp
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name := ""
		if len(args) > len(operands) {
			name, args = args[0], args[1:]
		} else if len(args) > 0 && namesOnlyALab(cmd.Context(), args[0]) {
			return &problem.Error{Cause: "an argument is missing", Remedy: "usage: " + cmd.UseLine()}
		}
		lab, err := supervisor.Find(name)
		if err != nil {
			return err
		}
		return run(lab, args)
	}
	return cmd
}

func namesOnlyALab(ctx context.Context, word string) bool {
	names, ok := namesIn(ctx, word)
	return ok && word != "" && !slices.Contains(names.Nodes, word)
}

func namesIn(ctx context.Context, name string) (web.Names, bool) {
	lab, err := supervisor.Find(name)
	if err != nil {
		return web.Names{}, false
	}
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	names, err := lab.Names(ctx)
	return names, err == nil
}

func completeRunning(ctx context.Context, operands []operand, args []string) []string {
	var labs []string
	records, _ := state.List() // then there is nothing to offer
	for _, r := range records {
		if r.Alive {
			labs = append(labs, r.Name)
		}
	}
	name := ""
	if len(args) > 0 {
		if slices.Contains(labs, args[0]) {
			name, args = args[0], args[1:]
		}
		labs = nil
	}
	if names, ok := namesIn(ctx, name); ok && len(args) < len(operands) {
		return append(labs, operands[len(args)](names, args)...)
	}
	return labs
}

// pause waits, and reports whether ctx is still going.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
