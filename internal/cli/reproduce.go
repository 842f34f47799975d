package cli

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/analysis/report"
	"github.com/ndnlab/ndnlab/internal/base/progress"
	"github.com/ndnlab/ndnlab/internal/study/reproduce"
)

func init() { register(reproduceCommand) }

func reproduceCommand() *cobra.Command {
	var opts reproduce.Options
	cmd := &cobra.Command{
		Use:     "reproduce " + strings.Join(reproduce.Papers(), "|"),
		Short:   "Rerun a paper's experiments, and judge its claims",
		GroupID: groupRun,
		Long: `Reproduce simulates all the experiments of a paper, with repeats, and redraws its figures.
It prints each claim beside the measurement, with a verdict. Not every claim holds; the exit
status is 0 either way. A full run takes a few minutes.`,
		Example:   "  ndnlab reproduce st --quick\n  ndnlab reproduce hotrr --out hotrr-results",
		Args:      cobra.ExactArgs(1),
		ValidArgs: reproduce.Papers(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkJobs(cmd, opts.Jobs); err != nil {
				return err
			}
			bar := progress.New(cmd.ErrOrStderr())
			opts.Progress = bar.Set
			r, err := reproduce.Run(cmd.Context(), args[0], opts)
			bar.Clear()
			if err != nil {
				return err
			}
			defer notice(cmd, "\nSaved. The report is "+filepath.Join(r.Folder, report.PageFile))
			return show(cmd, r, r.Print)
		},
	}
	cmd.Flags().BoolVar(&opts.Quick, "quick", false, "make fewer and shorter runs, for a first look")
	cmd.Flags().StringVar(&opts.Dir, "out", "", "save the report in `DIR` (default results/reproduce-<paper>-<time>)")
	cmd.Flags().BoolVar(&opts.Resume, "resume", false, "continue the run in --out, or else the paper's latest in results/")
	cmd.Flags().IntVar(&opts.Jobs, "jobs", 0, "simulate `N` runs at once (default one for each core)")
	_ = cmd.MarkFlagDirname("out") // it fails only for a flag that does not exist
	return cmd
}
