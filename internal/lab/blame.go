package lab

import (
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// failure is a combination that was refused.
type failure struct {
	combination int
	*syntax.Findings
}

// blame reports each fault once, and with its combination unless all have it.
func (l *Lab) blame(failed []failure, f *syntax.Findings) {
	times := map[problem.Error]int{}
	for _, c := range failed {
		for _, e := range c.Faults {
			times[*e]++
		}
	}
	for _, c := range failed {
		for _, e := range c.Faults {
			n, first := times[*e]
			delete(times, *e)
			if n < len(failed) || len(l.Points) > 0 {
				e.Cause += " (with " + l.combinations.Label(c.combination) + ")"
			}
			if first {
				f.Add(e)
			}
		}
		for _, err := range c.Others {
			f.Keep(err)
		}
	}
}
