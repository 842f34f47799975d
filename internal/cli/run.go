package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/heap"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/progress"
	"github.com/ndnlab/ndnlab/internal/core/bridge"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/study/experiment"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

func init() { register(runCommand) }

func runCommand() *cobra.Command {
	var (
		source  labFlags
		flags   runFlags
		bridged bool
	)
	cmd := &cobra.Command{
		Use:     "run LAB",
		Short:   "Run a lab or a sweep, and save the result",
		GroupID: groupRun,
		Long: `Run brings a lab up, warms it up, measures it, saves the result and removes the lab.
LAB is a lab file, the name of a built-in lab, another tool's topology file, or a trace.`,
		Example: `  ndnlab run tree
  ndnlab run access.log --sweep cache.replacement=lru,s3fifo
  ndnlab run mine.yaml --runtime sim --set cache.placement=lcd --out lcd
  ndnlab run tree --sweep cache.placement=lce,lcd --sweep cache.size=50,100,200 --repeat 5`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if bridged {
				if err := flags.adoptParent(cmd); err != nil {
					return err
				}
			}
			heap.Tune()
			l, err := source.load(cmd, args[0])
			if err != nil {
				return err
			}
			return flags.run(cmd, l)
		},
	}
	source.add(cmd)
	source.addSweep(cmd)
	flags.add(cmd)
	cmd.Flags().BoolVar(&bridged, "bridge", false, "take schemes from the program that started this one, over standard input and output")
	return cmd
}

// runFlags say how a lab is run and where its result goes.
type runFlags struct {
	options experiment.Options
	folder  experiment.Folder
	cluster clusterFlags
}

func (f *runFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.options.Runtime, "runtime", "", "where routers run: "+strings.Join(machine.Names(), ", ")+" (default auto; sim for a sweep)")
	flags.StringVar(&f.options.Shaper, "shaper", string(runtime.Auto), "what shapes emulated links: "+strings.Join(runtime.Shapers(), ", "))
	flags.BoolVar(&f.options.WarmStart, "warm-start", false, "do an emulated run's warm-up in virtual time, as with run.warmup: auto")
	flags.StringVar(&f.options.Listen, "listen", "", "serve an emulated run's live page and metrics at `ADDR` (default loopback)")
	flags.IntVar(&f.options.Jobs, "jobs", 0, "make `N` runs at once: in sim (default one for each core), or in swarm, a host each")
	addImageFlags(cmd, &f.options.Image, &f.options.Engines)
	f.options.Programs = addProgramFlags(cmd)
	flags.StringVar(&f.options.Dilation, "dilation", "", dilationUsage)
	flags.StringVar(&f.folder.Dir, "out", "", outUsage)
	flags.BoolVar(&f.folder.Resume, "resume", false, "continue the sweep in --out, or else the lab's latest in results/")
	flags.BoolVar(&f.folder.LogRequests, "log-requests", false, "also save every measured request, in requests.csv")
	f.cluster.add(cmd)
	flags.StringVar(&f.folder.Trace, "write-trace", "", "write the run's requests to `FILE`, as a trace that a lab can replay")
	_ = errors.Join( // they fail only for a flag that does not exist
		cmd.RegisterFlagCompletionFunc("runtime", cobra.FixedCompletions(machine.Names(), cobra.ShellCompDirectiveNoFileComp)),
		cmd.RegisterFlagCompletionFunc("shaper", cobra.FixedCompletions(runtime.Shapers(), cobra.ShellCompDirectiveNoFileComp)),
		cmd.MarkFlagDirname("out"),
	)
}

// run shows whatever result there is, also when it returns an error.
func (f *runFlags) run(cmd *cobra.Command, l *lab.Lab) error {
	if err := errors.Join(checkJobs(cmd, f.options.Jobs), f.cluster.apply(cmd, &f.options)); err != nil {
		return err
	}
	bar := progress.New(cmd.ErrOrStderr())
	f.options.Folder, f.options.Notice, f.options.Progress = &f.folder, bar.Notice, bar.Set
	r, err := experiment.Run(cmd.Context(), l, f.options)
	bar.Clear()
	if f.options.Shard.Of == 0 || r == nil {
		return showSaved(cmd, r, &f.folder, err)
	}
	// A part of a sweep gets no summary, which would compare unlike sets of runs.
	if wantsData(cmd) || bridge.Parent != nil {
		err = cmp.Or(err, showResult(cmd, r))
	}
	if err == nil {
		notice(cmd, fmt.Sprintf("Saved %s in %s. 'ndnlab merge' joins the shards.", f.options.Shard, f.folder.Dir))
	} else if f.folder.Saved {
		notice(cmd, "The same command with --resume continues "+f.folder.Dir+".")
	}
	return err
}

func (f *runFlags) adoptParent(cmd *cobra.Command) error {
	// If the parent dies, a write must fail rather than end this process before it has removed the lab.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	if err := bridge.Adopt(cmd.InOrStdin(), cmd.OutOrStdout()); err != nil {
		return err
	}
	if f.folder.Resume && len(bridge.Parent.Schemes) > 0 {
		return &problem.Error{File: "--resume", Cause: "it cannot tell whether a scheme in another program has changed", Remedy: "run afresh"}
	}
	return nil
}
