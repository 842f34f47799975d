package spec

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// Combinations is a lab's file with its options applied: what all runs share, and what its sweep varies.
type Combinations struct {
	base  *syntax.Value // without the sweep
	sweep sweep
	seeds *axis
	// Changed lists the keys that are set or swept.
	Changed []string
}

// Combine applies options to a lab. It returns nil if the sweep is too large.
func Combine(root *syntax.Value, opts Options, f *syntax.Findings) *Combinations {
	c := &Combinations{}
	c.base, c.sweep, c.Changed = opts.configure(root, f)
	if i := slices.IndexFunc(c.sweep, func(a axis) bool { return a.name == "seed" }); i >= 0 {
		c.seeds = new(c.sweep[i])
		c.sweep = slices.Delete(c.sweep, i, i+1)
	}
	if c.Len() > maxCombinations {
		f.Refuse(c.sweep[len(c.sweep)-1].keys[0].at, fmt.Sprintf("the sweep has more than %d combinations", maxCombinations), "sweep fewer keys or values at once")
		return nil
	}
	return c
}

// Len counts the combinations. Of them, the last key changes fastest.
func (c *Combinations) Len() int { return c.sweep.combinations() }

// Swept lists the swept keys, but for the seed.
func (c *Combinations) Swept() []string { return c.sweep.keys() }

// Values gives each swept key's value in a combination: a float64, or else a string.
func (c *Combinations) Values(i int) map[string]any { return c.sweep.params(c.sweep.rows(i)) }

// Label names a combination in a message.
func (c *Combinations) Label(i int) string { return c.sweep.label(c.sweep.rows(i)) }

// Decode reads one combination, with its defaults.
func (c *Combinations) Decode(i int, f *syntax.Findings) *Lab {
	root := filler{}.fill(c.sweep.apply(c.base, c.sweep.rows(i), f), fileType, &field{}, "")
	return new(decodeInto[Lab](&decoder{Findings: f}, root, &field{}))
}

// Find undoes Values.
func (c *Combinations) Find(values map[string]any) (i int, err error) {
	for _, a := range c.sweep {
		var want []any
		for _, k := range a.keys {
			want = append(want, values[k.String()])
		}
		row := slices.IndexFunc(a.params, func(params []any) bool { return slices.Equal(params, want) })
		if row < 0 {
			return 0, fmt.Errorf("has no run with %s=%v", a.name, want)
		}
		i = i*len(a.rows) + row
	}
	if keys := c.Swept(); len(values) != len(keys) {
		return 0, fmt.Errorf("sweeps %v, not %v", keys, slices.Sorted(maps.Keys(values)))
	}
	return i, nil
}

// Seeds lists the seeds that each combination runs with, given the first. It returns none after refusing them.
func (c *Combinations) Seeds(file *Lab, f *syntax.Findings) (seeds []uint64) {
	if len(file.Name.Value) > MaxNameBytes {
		f.Refuse(file.Name.Src, fmt.Sprintf("the lab's name is longer than %d bytes", MaxNameBytes), "shorten it")
	}
	firsts := []seed{file.Seed}
	switch {
	case file.Repeat.Word && c.seeds != nil:
		f.Refuse(file.Repeat.Src, "repeat: auto chooses the seeds, so they cannot be swept", "leave one of the two out")
		return nil
	case file.Repeat.Word:
		file.Repeat.Value = max(min(MostSeeds, maxRuns/c.Len()), FewestSeeds)
	case file.Precision.Given():
		f.Note("precision has no effect without repeat: auto")
	}
	if c.seeds != nil {
		firsts = decodeInto[[]seed](&decoder{Findings: f, path: []string{"sweep", "seed"}}, c.seeds.given, &field{})
	}
	if runs := c.Len() * len(firsts) * file.Repeat.Value; runs > maxRuns {
		f.Refuse(file.Repeat.Src, fmt.Sprintf("the sweep and its repeats make %d runs", runs), fmt.Sprintf("make at most %d at once", maxRuns))
		return nil
	}
	seen := map[uint64]bool{}
	for _, first := range firsts {
		for i := range uint64(file.Repeat.Value) {
			if seen[first.Value+i] && first.Given() {
				f.Refuse(first.Src, fmt.Sprintf("with repeat: %d, the swept seeds give the seed %d twice", file.Repeat.Value, first.Value+i), "leave repeat out, or space the seeds further apart")
				return nil
			}
			seen[first.Value+i], seeds = true, append(seeds, first.Value+i)
		}
	}
	return seeds
}
