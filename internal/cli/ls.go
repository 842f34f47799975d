package cli

import (
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
)

func init() { register(newLs) }

func newLs() *cobra.Command {
	return &cobra.Command{
		Use:   "ls",
		Short: "List running labs, and what killed ones left",
		Long: `List running labs, and what killed ones left.

A lab is starting, running, abandoned (its supervising process was killed; 'down'
removes it) or foreign (someone else's on the same Docker engine).`,
		Example: "  ndnlab ls",
		GroupID: groupLive,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			labs, trouble := machine.List(cmd.Context())
			if trouble != nil && len(labs) == 0 {
				return trouble
			}
			if trouble != nil {
				notice(cmd, "warning: "+trouble.Error())
			}
			return show(cmd, labs, func(w io.Writer) error {
				if len(labs) == 0 {
					notice(cmd, "no lab is running")
					return nil
				}
				rows := [][]string{{"NAME", "RUNTIME", "STATE", "ROUTERS", "AGE", "URL"}}
				for _, l := range labs {
					rows = append(rows, []string{l.Name, l.Runtime, l.State, fmt.Sprint(l.Routers), time.Since(l.Started).Round(time.Second).String(), l.URL})
				}
				table.Write(w, len(rows[0]), rows)
				return nil
			})
		},
	}
}
