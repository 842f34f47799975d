package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/internal/testbed/state"
)

func init() { register(newDown) }

func newDown() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "down [NAME]",
		Short: "End a lab and remove everything that it made",
		Long: `End a lab and remove everything that it made.

It needs no lab file, and also works after the lab's process was killed.
Someone else's lab on the same Docker engine is removed only when named.`,
		Example: "  ndnlab down tree\n  ndnlab down --all",
		GroupID: groupLive,
		Args:    cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
			records, _ := state.List() // no engine is asked: completion must be quick
			for i := 0; len(args) == 0 && i < len(records); i++ {
				names = append(names, records[i].Name)
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if all && len(args) > 0 {
				return &problem.Error{File: "--all", Cause: "a lab is named too", Remedy: "give one or the other"}
			}
			if len(args) > 0 && args[0] == "" {
				return &problem.Error{Cause: "the lab's name is empty", Remedy: "see 'ndnlab ls'"}
			}
			labs, trouble := machine.List(cmd.Context())
			if all {
				own := machine.Own(labs)
				if n := len(labs) - len(own); n > 0 {
					notice(cmd, fmt.Sprintf("foreign labs are left alone (%d; see 'ndnlab ls')", n))
				}
				return errors.Join(takeDown(cmd, own), trouble)
			}
			chosen, err := machine.Select(labs, append(args, "")[0])
			switch {
			case err == nil:
				return takeDown(cmd, chosen)
			case trouble != nil:
				return trouble
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "every lab of yours")
	return cmd
}

func takeDown(cmd *cobra.Command, labs []machine.Lab) error {
	errs := make([]error, len(labs))
	var wg sync.WaitGroup
	for i, lab := range labs {
		wg.Go(func() { errs[i] = machine.Down(cmd.Context(), lab) })
	}
	wg.Wait()
	done := struct {
		Removed []string `json:"removed"`
	}{[]string{}}
	for i, lab := range labs {
		if errs[i] == nil && !slices.Contains(done.Removed, lab.Name) {
			done.Removed = append(done.Removed, lab.Name)
		}
	}
	return errors.Join(errors.Join(errs...), show(cmd, done, func(w io.Writer) error {
		if len(labs) == 0 {
			notice(cmd, "no lab to remove")
		}
		for _, name := range done.Removed {
			fmt.Fprintln(w, "removed", table.Clean(name))
		}
		return nil
	}))
}
