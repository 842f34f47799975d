package cli

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/analysis/report"
	"github.com/ndnlab/ndnlab/internal/base/progress"
	"github.com/ndnlab/ndnlab/internal/study/compare"
	"github.com/ndnlab/ndnlab/internal/study/experiment"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
)

func init() { register(compareCommand) }

func compareCommand() *cobra.Command {
	var (
		source  labFlags
		options = experiment.Options{Runtime: machine.Sim}
		schemes string
		file    string
	)
	cmd := &cobra.Command{
		Use:     "compare [LAB]",
		GroupID: groupRun,
		Short:   "Rank every scheme, and say which wins where",
		Long: `Compare simulates every registered placement, forwarding and replacement on the
same requests, and ranks them by their hops against greedy and against the lower bound.
Without LAB it runs the built-in lab compare: a line, a tree and a mesh, under steady
demand, fast shifts and shot noise. LAB may also be a trace.
It saves no result; "ndnlab run compare" does.`,
		Example: `  ndnlab compare
  ndnlab compare --schemes lcd,admit,hash --repeat 5
  ndnlab compare mine.yaml --figure ranking.pdf`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := errors.Join(checkFigure(file), checkJobs(cmd, options.Jobs), compare.Sweep(&source.opts, schemes))
			if err != nil {
				return err
			}
			l, err := source.load(cmd, append(args, "compare")[0])
			if err != nil {
				return err
			}
			bar := progress.New(cmd.ErrOrStderr())
			options.Notice, options.Progress = bar.Notice, bar.Set
			r, err := experiment.Run(cmd.Context(), l, options)
			bar.Clear()
			if err != nil {
				return err
			}
			defer report.PrintWarnings(cmd.ErrOrStderr(), r)
			ranking, err := compare.Rank(r)
			if err != nil {
				return err
			}
			err = show(cmd, ranking, func(w io.Writer) error {
				ranking.Write(w)
				return nil
			})
			if err != nil || file == "" {
				return err
			}
			return ranking.Figure().Save(file)
		},
	}
	source.add(cmd)
	source.addSweep(cmd)
	cmd.Flags().StringVar(&schemes, "schemes", "all", "rank only these schemes: `a,b`")
	cmd.Flags().StringVar(&file, "figure", "", "also draw the ranking in `FILE`, an .svg or a .pdf")
	cmd.Flags().IntVar(&options.Jobs, "jobs", 0, "simulate `N` runs at once (default one for each core)")
	return cmd
}
