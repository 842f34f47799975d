package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/progress"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
)

// labFlags are the flags of every command that takes a LAB.
type labFlags struct {
	opts              lab.Options
	seed              uint64
	repeat, precision string
}

func (f *labFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.opts.Set, "set", nil, "change a key of the lab: `key=value`, as in cache.size=200")
	cmd.Flags().Uint64Var(&f.seed, "seed", 0, "the seed, in place of the lab's")
	cmd.Flags().StringVar(&f.opts.Name, "name", "", "the lab's name, in place of its own")
	cmd.ValidArgsFunction = completeLabSource
	_ = cmd.RegisterFlagCompletionFunc("set", completeLabKey) // fails only for a missing flag
}

func (f *labFlags) addSweep(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.opts.Sweep, "sweep", nil, "run each of a key's values: `key=a,b`, as in cache.placement=lce,lcd")
	cmd.Flags().StringVar(&f.repeat, "repeat", "", "run each combination with `N` seeds; auto adds seeds until --precision is reached")
	cmd.Flags().StringVar(&f.precision, "precision", "1%", "for --repeat auto, the widest 95% interval of hit ratio, hops and latency, as a `share` of the mean")
	_ = cmd.RegisterFlagCompletionFunc("sweep", completeLabKey) // fails only for a missing flag
}

// load reads the lab and prints its notes.
func (f *labFlags) load(cmd *cobra.Command, source string) (*lab.Lab, error) {
	opts := f.opts
	if cmd.Flags().Changed("seed") {
		opts.Seed = &f.seed
	}
	if err := f.readRepeat(cmd, &opts); err != nil {
		return nil, err
	}
	if cmd.Flags().Changed("name") && opts.Name == "" {
		return nil, &problem.Error{File: "--name", Cause: "the name is empty", Remedy: "give one, or leave the flag out"}
	}
	l, err := withProgress(cmd, opts, func(opts lab.Options) (*lab.Lab, error) { return lab.Load(source, opts) })
	if err != nil {
		return nil, err
	}
	for _, note := range l.Notes {
		notice(cmd, "note: "+note)
	}
	return l, nil
}

// withProgress shows how far a long trace has been read, and lets an interrupt end that.
func withProgress[T any](cmd *cobra.Command, opts lab.Options, read func(lab.Options) (T, error)) (T, error) {
	bar := progress.New(cmd.ErrOrStderr())
	defer bar.Clear()
	opts.Progress = func(fraction float64, doing string) error {
		bar.Set(fraction, table.Clean(doing))
		return cmd.Context().Err()
	}
	got, err := read(opts)
	return got, cmp.Or(cmd.Context().Err(), err)
}

func (f *labFlags) readRepeat(cmd *cobra.Command, opts *lab.Options) error {
	repeats, precise := cmd.Flags().Changed("repeat"), cmd.Flags().Changed("precision")
	n, err := strconv.ParseInt(f.repeat, 0, 32)
	switch {
	case precise && (!repeats || f.repeat == "auto"):
		opts.Precision = cmp.Or(f.precision, " ")
	case !repeats:
	case f.repeat == "auto":
		opts.Set = append(slices.Clip(opts.Set), "repeat=auto")
	case err != nil:
		return &problem.Error{File: "--repeat", Cause: fmt.Sprintf("%q is no number of seeds", f.repeat), Remedy: "give a whole number, or auto"}
	case n == 0:
		return &problem.Error{File: "--repeat", Cause: "0 runs nothing", Remedy: "give at least 1"}
	case precise:
		return &problem.Error{File: "--precision", Cause: "it decides the number of seeds, and so does --repeat " + f.repeat, Remedy: "give --repeat auto"}
	default:
		opts.Repeat = int(n)
	}
	return nil
}

// completeLabSource offers the built-in labs, and files once none of those matches.
func completeLabSource(_ *cobra.Command, args []string, typed string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	for _, b := range lab.Builtins() {
		if strings.HasPrefix(b.Name, typed) {
			names = append(names, cobra.CompletionWithDesc(b.Name, b.Doc))
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}

func completeLabKey(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return spec.Complete(typed), cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}
