// Package reproduce reruns the experiments of three papers, and sets what it
// measures beside what they claim. The experiments are built-in labs.
package reproduce

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/version"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/study/experiment"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
)

type paper struct {
	name, title, source string
	// notes say what was chosen where the paper is silent, and how these runs differ from its own.
	notes []string
	labs  []part
	// read fills in the report from each lab's runs.
	read func(ctx context.Context, r *Report, labs map[string]runs) error
}

// A part is one of a paper's experiments.
type part struct {
	lab   string
	quick shortcut
}

// A shortcut is what Quick changes.
type shortcut struct {
	lab.Options
	// faithful means that it only has fewer repeats of the points that claims rest on.
	faithful bool
}

// fewer keeps a lab's timing.
func fewer(repeat int, sweep ...string) shortcut {
	return shortcut{lab.Options{Sweep: sweep, Repeat: repeat}, true}
}

// quick shortens a lab's runs, to seconds, and replaces some of its sweeps.
func quick(warmup, duration, repeat int, sweep ...string) shortcut {
	return shortcut{Options: lab.Options{Set: []string{fmt.Sprintf("run={warmup: %ds, duration: %ds, transient: true}", warmup, duration)}, Sweep: sweep, Repeat: repeat}}
}

var papers = []*paper{&hotrrPaper, &cpbscPaper, &stPaper}

// Papers lists the names that Run takes.
func Papers() (names []string) {
	for _, p := range papers {
		names = append(names, p.name)
	}
	return names
}

// Options say how to rerun a paper.
type Options struct {
	Quick bool   // fewer and shorter runs
	Jobs  int    // runs at once; 0 is one for each core
	Dir   string // where to save; "" is a new folder in results/
	// Resume keeps the runs that are finished in Dir, or without Dir in the latest folder.
	Resume bool
	// Progress may be nil.
	Progress func(fraction float64, doing string)
}

// Run makes all of a paper's experiments in virtual time, and saves each one's
// result and the report.
func Run(ctx context.Context, name string, opts Options) (*Report, error) {
	at := slices.Index(Papers(), name)
	if at < 0 {
		return nil, &problem.Error{Cause: fmt.Sprintf("unknown paper %q", name), Remedy: problem.Suggest(name, Papers())}
	}
	p := papers[at]
	labs, err := p.load(opts.Quick)
	if err != nil {
		return nil, err
	}
	dir, err := p.claimFolder(opts.Dir, opts.Resume)
	if err != nil {
		return nil, err
	}
	r := &Report{
		Format: format, Paper: p.name, Title: p.title, Source: p.source, Version: version.String(),
		Quick: opts.Quick, Rules: rules, Notes: p.notes, Folder: dir,
	}
	measured, err := runAll(ctx, labs, r, opts)
	if err != nil {
		return nil, err
	}
	for _, part := range p.labs {
		if opts.Quick && !part.quick.faithful {
			measured[part.lab] = measured[part.lab].with(keyRough, "true")
		}
	}
	if err := p.read(ctx, r, measured); err != nil {
		return nil, err
	}
	if err := r.check(); err != nil {
		return nil, err
	}
	return r, r.save()
}

func (p *paper) load(quick bool) (labs []*lab.Lab, err error) {
	for _, part := range p.labs {
		var opts lab.Options
		if quick {
			opts = part.quick.Options
		}
		// A file of the same name in the current folder must not stand in for it.
		text, _ := lab.BuiltinText(part.lab)
		l, err := lab.Parse(part.lab+".yaml", text, opts)
		if err != nil {
			return nil, err
		}
		labs = append(labs, l)
	}
	return labs, nil
}

func runAll(ctx context.Context, labs []*lab.Lab, r *Report, opts Options) (map[string]runs, error) {
	measured, planned, done := map[string]runs{}, 0, 0
	for _, l := range labs {
		planned += len(l.Points)
	}
	for _, l := range labs {
		res, err := experiment.Run(ctx, l, experiment.Options{
			Runtime: machine.Sim, Jobs: opts.Jobs,
			Folder: &experiment.Folder{Dir: filepath.Join(r.Folder, l.Name), Resume: opts.Resume},
			Progress: func(fraction float64, doing string) {
				if opts.Progress != nil {
					opts.Progress((float64(done)+fraction*float64(len(l.Points)))/float64(planned), l.Name+": "+doing)
				}
			},
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", l.Name, err)
		}
		done += len(l.Points)
		measured[l.Name] = runsOf(res)
		r.addLab(l.Name, measured[l.Name])
	}
	return measured, nil
}

func runsOf(res *result.Result) (all runs) {
	for i := range res.Runs {
		all = append(all, &res.Runs[i])
	}
	return all
}
