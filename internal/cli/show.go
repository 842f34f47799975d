package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/testbed/supervisor"
	"github.com/ndnlab/ndnlab/internal/testbed/web"
)

func init() { register(newShow) }

func newShow() *cobra.Command {
	var limit int
	cmd := &cobra.Command{
		Use:   "show [NAME] NODE cs|pit|fib|faces|values",
		Short: "Show a table of a router in a running lab",
		Long: `Show a table of a router in a running lab:

  cs      the content store: the chunks cached here
  pit     the pending Interest table: requests that wait for Data
  fib     the routes
  faces   its ends of its links
  values  what its schemes report of themselves`,
		Example: "  ndnlab show tree r2 cs\n  ndnlab show r2 fib --json",
	}
	cmd.Flags().IntVar(&limit, "limit", 1000, "the most rows to show; 0 is all")
	tables := func(web.Names, []string) []string { return web.Tables() }
	return onRunning(cmd, []operand{anyNode, tables}, func(lab supervisor.Running, args []string) error {
		t, err := lab.Table(cmd.Context(), args[0], args[1], limit)
		if err != nil {
			return err
		}
		return show(cmd, t, func(w io.Writer) error {
			table.Write(w, len(t.Columns), append([][]string{t.Columns}, t.Rows...))
			if len(t.Rows) < t.Total {
				notice(cmd, fmt.Sprintf("these are %d of %d rows; --limit 0 shows all", len(t.Rows), t.Total))
			}
			return nil
		})
	})
}
