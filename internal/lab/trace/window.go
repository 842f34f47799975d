package trace

import (
	"fmt"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// window counts a trace's requests by the part of the run that they fall in.
type window struct {
	warmup, measured, after int
	first, last             time.Duration
}

func (w *window) total() int { return w.warmup + w.measured + w.after }

func (w *window) add(run *plan.Run, at time.Duration) {
	if w.last = at; w.total() == 0 {
		w.first = at
	}
	switch {
	case at < run.Warmup:
		w.warmup++
	case at < run.End():
		w.measured++
	default:
		w.after++
	}
}

func (w *window) unmeasured(lab *plan.Lab, path string) error {
	return &problem.Error{
		File: path,
		Cause: fmt.Sprintf("no request falls in the measured time, from %s to %s: they run from %s to %s",
			about(lab.Warmup), about(lab.End()), about(w.first), about(w.last)),
		Remedy: "set run.warmup and run.duration to fit",
	}
}

// notes say nothing that depends on the seed, so that repeats share them.
func (w *window) notes(lab *plan.Lab, timed bool) []string {
	early := lab.End() != plan.Never && w.after == 0 && lab.End()-w.last > max(lab.Duration/10, 10*((w.last-w.first)/time.Duration(w.total())))
	switch {
	case w.after > 0 && timed:
		return []string{fmt.Sprintf("the run ends at %s, before the last %d of %d requests; they go on until %s", about(lab.End()), w.after, w.total(), about(w.last))}
	case w.after > 0:
		return []string{"the run ends before the list does; raise run.duration or the rate to use it all"}
	case early && timed:
		return []string{fmt.Sprintf("the last request is at %s, and the run goes on until %s", about(w.last), about(lab.End()))}
	case early:
		return []string{"the list runs out well before the run ends"}
	}
	return nil
}

func about(d time.Duration) string { return unit.FormatDuration(d.Round(time.Millisecond)) }
