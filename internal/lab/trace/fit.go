package trace

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// autoShare is the warm-up that auto gives a trace. Every scheme must see the same requests, so none can have its own.
const autoShare = 0.2

// extent counts a trace's requests by the part of the run that they fall in.
type extent struct {
	warmup, measured, after int
	first, last             time.Duration
}

func (e *extent) total() int { return e.warmup + e.measured + e.after }

func (r *replay) extent() (e extent, err error) {
	run, end := &r.lab.Run, r.lab.End()
	// To run to the end, it is enough to know where that is.
	if requests := r.requests - r.binding.dropped; run.Duration == 0 && r.gap > 0 && requests > 0 {
		if e.last = time.Duration(min(float64(requests-1)*float64(r.gap), float64(plan.Unsettled))); e.last >= run.Warmup {
			e.measured = requests
			return e, nil
		}
	}
	for a, err := range r.arrivals {
		if err != nil {
			return e, err
		}
		if e.last = a.At; e.total() == 0 {
			e.first = a.At
		}
		switch {
		case a.At < run.Warmup:
			e.warmup++
		case a.At < end:
			e.measured++
		case r.opts.Timing == Poisson: // how many are left would depend on the seed
			e.after++
			return e, nil
		default:
			e.after++
		}
	}
	return e, nil
}

// fit settles the run's warm-up and duration, and says what of the trace they leave out.
func (r *replay) fit() error {
	lab := r.lab
	if lab.Warmup == plan.Unsettled {
		r.settle()
	}
	e, err := r.extent()
	switch {
	case err != nil:
		return err
	case e.last >= plan.Unsettled/2:
		return &problem.Error{File: r.path, Cause: "the trace would last more than 36 years", Remedy: "if its times are not in seconds, put their unit in the heading, as in time_us, or set trace.speed"}
	case e.measured == 0:
		return &problem.Error{
			File: r.path, Remedy: "set run.warmup and run.duration to fit, or leave both out to measure it all",
			Cause: fmt.Sprintf("no request falls in the measured time, which starts at %s: they run from %s to %s", about(lab.Warmup), about(e.first), about(e.last)),
		}
	}
	if lab.Auto && e.after > e.measured {
		lab.Doubts = append(lab.Doubts, r.says("only %d of its requests were measured; run.duration: all takes the rest too", e.measured))
	}
	gap := (e.last - e.first) / time.Duration(max(e.total()-1, 1))
	// What is said of Poisson times does not depend on the seed, so that repeats share it.
	switch timed := r.opts.Timing != Poisson; {
	case lab.Duration == 0:
		lab.Duration = e.last - lab.Warmup + max(gap, time.Millisecond)
	case e.after > 0 && timed:
		r.note("the run ends at %s, before the last %d of %d requests; run.duration: all takes them too", about(lab.End()), e.after, e.total())
	case e.after > 0:
		r.note("the run ends before the list does; run.duration: all takes it all")
	case lab.End()-e.last <= max(lab.Duration/10, 10*gap):
	case timed:
		r.note("the last request is at %s, and the run goes on until %s", about(e.last), about(lab.End()))
	default:
		r.note("the list runs out well before the run ends")
	}
	return nil
}

// settle ends the warm-up: after a number of requests, or where a recorded run's ended.
func (r *replay) settle() {
	lab, requests := r.lab, r.requests-r.binding.dropped
	if lab.Auto && r.recording && lab.Duration > 0 && r.opts.Timing == Recorded {
		beat := lab.Beat()
		lab.Settle(max(r.scaled(r.last)-lab.Duration+beat, 0) / beat * beat)
		r.note("it is a run's recording, so its last %s are measured; run: {warmup: 0s, duration: all} measures it all", about(lab.Duration))
		return
	}
	if lab.Auto {
		r.opts.WarmupShare = autoShare
		r.note("the automatic warm-up of a trace is its first %s", unit.FormatFraction(autoShare))
	}
	wanted, seen := cmp.Or(r.opts.WarmupRequests, int(math.Round(r.opts.WarmupShare*float64(requests)))), 0
	var end time.Duration
	for a := range r.arrivals { //nolint:errcheck // the next pass reports it
		if seen == wanted {
			end = max(end, a.At*time.Duration(min(wanted, 1)))
			break
		}
		seen, end = seen+1, a.At+1
	}
	r.measuredFrom, r.warmup = wanted, end
	lab.Settle(end)
}

func about(d time.Duration) string { return unit.FormatDuration(d.Round(time.Millisecond)) }
