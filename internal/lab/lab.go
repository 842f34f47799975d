// Package lab reads a lab file, checks it, and plans its runs.
//
// The text becomes a tree of values that remember their lines. Options and the
// sweep change that tree; defaults are filled into it; it is decoded into the
// structs of spec.go; and a planner makes a plan.Lab of those.
package lab

import (
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/problem"
)

// Lab is a valid lab with all its runs.
type Lab struct {
	Name  string
	Notes []string // what was guessed, dropped or overridden
	// Keys are the swept keys, in order. A swept seed is not among them: it gives repeats.
	Keys []string
	// Points are the runs: the last key changes fastest, and the seed faster still.
	Points []Point

	base    *value // without the sweep
	sweep   sweep
	seeds   *axis
	changed []string
	files   files
	// spare is the plan that validation made, if the lab has one combination, for the first to ask.
	spare atomic.Pointer[plan.Lab]
}

// Point is one run.
type Point struct {
	// Params holds each swept key's value: a float64, or else a string. Points share it.
	Params map[string]any
	Seed   uint64
}

func newLab(root *value, opts Options, f *findings) (*Lab, error) {
	l := &Lab{}
	l.base, l.sweep, l.changed = opts.configure(root, f)
	if i := slices.IndexFunc(l.sweep, func(a axis) bool { return a.name == "seed" }); i >= 0 {
		l.seeds = new(l.sweep[i])
		l.sweep = slices.Delete(l.sweep, i, i+1)
	}
	l.Keys = l.sweep.keys()
	combinations := l.sweep.combinations()
	if combinations > maxCombinations {
		f.refuse(l.sweep[len(l.sweep)-1].keys[0].at, fmt.Sprintf("the sweep has more than %d combinations", maxCombinations), "sweep fewer keys or values at once")
		return nil, f.err()
	}
	var seeds []uint64
	var failed []failure
	for c := 0; c < combinations && len(failed) < maxFaults; c++ {
		rows, own := l.sweep.rows(c), &findings{}
		p := l.decode(rows, own)
		if c == 0 && !own.full() {
			if l.Name, seeds = p.spec.Name.v, l.listSeeds(p.spec, combinations, f); seeds == nil {
				combinations = 1 // too many to go through
			}
		}
		p.plan()
		if f.noteAll(own.notes); own.count > 0 {
			failed = append(failed, failure{rows, own})
			continue
		}
		params := l.sweep.params(rows)
		for _, seed := range seeds {
			l.Points = append(l.Points, Point{params, seed})
		}
		if combinations == 1 {
			l.spare.Store(p.lab)
		}
	}
	if l.blame(failed, f); f.count > 0 {
		return nil, f.err()
	}
	l.Notes = f.notes
	return l, nil
}

// failure is a combination that was refused.
type failure struct {
	rows []int
	*findings
}

// blame reports each fault once, and with its combination unless all have it.
func (l *Lab) blame(failed []failure, f *findings) {
	times := map[problem.Error]int{}
	for _, c := range failed {
		for _, e := range c.faults {
			times[*e]++
		}
	}
	for _, c := range failed {
		for _, e := range c.faults {
			n, first := times[*e]
			delete(times, *e)
			if n < len(failed) || len(l.Points) > 0 {
				e.Cause += " (with " + l.sweep.label(c.rows) + ")"
			}
			if first {
				f.add(e)
			}
		}
		for _, err := range c.others {
			f.keep(err)
		}
	}
}

// decode reads one combination.
func (l *Lab) decode(rows []int, f *findings) *planner {
	root := filler{}.fill(l.sweep.apply(l.base, rows, f), fileType, &field{}, "")
	spec := decodeInto[fileSpec](&decoder{findings: f}, root, &field{})
	return &planner{findings: f, spec: &spec, files: &l.files, changed: l.changed}
}

func (l *Lab) listSeeds(spec *fileSpec, combinations int, f *findings) (seeds []uint64) {
	if len(spec.Name.v) > maxNameBytes {
		f.refuse(spec.Name.at, fmt.Sprintf("the lab's name is longer than %d bytes", maxNameBytes), "shorten it")
	}
	firsts := []seed{spec.Seed}
	if l.seeds != nil {
		firsts = decodeInto[[]seed](&decoder{findings: f, path: []string{"sweep", "seed"}}, l.seeds.given, &field{})
	}
	if runs := combinations * len(firsts) * spec.Repeat.v; runs > maxRuns {
		f.refuse(spec.Repeat.at, fmt.Sprintf("the sweep and its repeats make %d runs", runs), fmt.Sprintf("make at most %d at once", maxRuns))
		return nil
	}
	seen := map[uint64]bool{}
	for _, first := range firsts {
		for i := range uint64(spec.Repeat.v) {
			if seen[first.v+i] && first.given() {
				f.refuse(first.at, fmt.Sprintf("with repeat: %d, the swept seeds give the seed %d twice", spec.Repeat.v, first.v+i), "leave repeat out, or space the seeds further apart")
				return nil
			}
			seen[first.v+i], seeds = true, append(seeds, first.v+i)
		}
	}
	return seeds
}

// Plan returns a new plan of one run. It is safe for concurrent use.
func (l *Lab) Plan(at Point) (*plan.Lab, error) {
	rows, err := l.rowsOf(at)
	if err != nil {
		return nil, err
	}
	lab := l.spare.Swap(nil)
	if lab == nil {
		p, err := l.planned(rows)
		if err != nil {
			return nil, err
		}
		lab = p.lab
	}
	lab.Seed = at.Seed
	return lab, nil
}

func (l *Lab) planned(rows []int) (*planner, error) {
	f := &findings{}
	p := l.decode(rows, f)
	p.plan()
	return p, f.err()
}

func (l *Lab) rowsOf(at Point) ([]int, error) {
	rows := make([]int, len(l.sweep))
	for i, a := range l.sweep {
		var want []any
		for _, k := range a.keys {
			want = append(want, at.Params[k.String()])
		}
		for !slices.Equal(a.params[rows[i]], want) {
			if rows[i]++; rows[i] == len(a.rows) {
				return nil, fmt.Errorf("the lab %s has no run with %s=%v", l.Name, a.name, want)
			}
		}
	}
	if len(at.Params) != len(l.Keys) {
		return nil, fmt.Errorf("the lab %s sweeps %v, not %v", l.Name, l.Keys, slices.Sorted(maps.Keys(at.Params)))
	}
	return rows, nil
}
