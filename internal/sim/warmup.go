package sim

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Settle finds how long a lab's automatic warm-up lasts, as Run would, and ends it there.
func Settle(ctx context.Context, lab *plan.Lab, options Options) error {
	return drive(ctx, lab, options, func(r *runner) error { return r.settle(lab) })
}

func drive(ctx context.Context, lab *plan.Lab, options Options, f func(*runner) error) error {
	n, err := New(lab, options)
	if err != nil {
		return err
	}
	return n.Guard(func() error { return f(&runner{Network: n, ctx: ctx}) })
}

// ShowsSteady reports whether a run without events was long enough to pass the
// test by itself, and measured what it found. If not, [Judge] can tell.
func ShowsSteady(lab *plan.Lab, report *meter.Report) bool {
	timeline := &report.Requests.Timeline
	c := newCourse(lab, timeline.Width())
	var sums meter.Sums
	for i := 0; i < len(timeline.Rows) && c.end()+c.step <= lab.End(); i++ {
		sums.Add(&timeline.Rows[i])
		c.add(sums, 0)
	}
	// Of the caches, only what they gained while measuring is known.
	for i := range report.Nodes {
		n := &report.Nodes[i]
		c.cached[c.steps()/2] += n.Cached - int(n.Measured.Insertions-n.Measured.Evictions)
		c.cached[c.steps()] += n.Cached
	}
	return c.steady() && (lab.Warmup >= c.end()/2 || !c.tally(report.Requests.Measured().Sums).differs(c.level(), 1, 0))
}

// Verdict is what a warm-up of a given length is worth.
type Verdict struct {
	// Enough means that the measured time shows the steady state. Short means
	// that it does not. With neither, the network did not settle by the limit.
	Enough, Short bool
	// Early is what the measured time shows, on average. Late is what the network had come to by After.
	Early, Late Level
	After       time.Duration
}

// Level is the figures by which a network is judged.
type Level struct{ HitRatio, Hops float64 }

// Judge simulates a lab on, past its end, to see whether it is measured too
// early. It leaves out the events after the middle of the warm-up, whose
// effects are what the lab is for, and it spoils the plan.
func Judge(ctx context.Context, lab *plan.Lab) (v Verdict, err error) {
	// A short measured time is widened, evenly, to know its mean sooner.
	warmup, end := lab.Warmup, lab.End()
	margin := max(min(warmup/4, 1000*lab.Beat()-lab.Duration), 0)
	from, to := warmup-margin, end+margin
	lastEvent := dropLateEvents(lab)
	if lab.Rate(warmup) == 0 {
		return Verdict{Enough: true}, nil
	}
	lab.Warmup, lab.Duration = plan.Unsettled, 0
	c, w := newCourse(lab, lab.Beat()), window{from: from, to: to}
	c.earliest = max(c.earliest, 8*lastEvent)
	// A rough mean shows most warm-ups that are too short, and soon.
	var steady bool
	err = drive(ctx, lab, Options{}, func(r *runner) (err error) {
		var failure error
		steady, err = r.watch(c, func() bool {
			if c.end() >= 2*to {
				failure = w.gather(ctx, lab, c, leastObjects/15)
				v.Short = c.tally(w.sums).differs(c.level(), 1.5, 4.5)
			}
			return v.Short || failure != nil
		})
		return cmp.Or(err, failure)
	})
	if v.Enough = steady && warmup >= c.end()/4; err == nil && !v.Enough && !v.Short && (steady || c.end() >= 2*to) {
		err = w.gather(ctx, lab, c, leastObjects/3)
		v.Short = c.tally(w.sums).differs(c.level(), 1.15, 3)
		v.Enough = steady && !v.Short
	}
	early, late := c.tally(w.sums), c.level()
	v.Early, v.Late, v.After = Level{early.hits(), early.hops()}, Level{late.hits(), late.hops()}, c.end()
	return v, err
}

// window is the requests of one stretch of time, over several seeds: one run's are too few to compare.
type window struct {
	from, to time.Duration
	sums     meter.Sums
	runs     int
}

func (w *window) gather(ctx context.Context, lab *plan.Lab, c *course, objects float64) error {
	options := Options{OnRequest: func(r *meter.Request) {
		if w.from <= r.Due && r.Due < w.to {
			w.sums.Count(r)
		}
	}}
	const mostRouters = 20_000 // in all runs, which bounds the cost of making them
	for again := *lab; c.tally(w.sums).objects < objects && float64(w.sums.Requests()) < 10*objects && w.runs*len(lab.Routers) < mostRouters; w.runs++ {
		again.Seed = lab.Seed + uint64(w.runs)<<32
		if err := drive(ctx, &again, options, func(r *runner) error { return r.steps(w.to) }); err != nil {
			return err
		}
	}
	return nil
}

// dropLateEvents returns the time of the last change that is left.
func dropLateEvents(lab *plan.Lab) (last time.Duration) {
	for _, e := range lab.Events {
		if e.At <= lab.Warmup/2 {
			last = e.At
		}
	}
	for i := range lab.Routers {
		r := &lab.Routers[i]
		r.Changes = slices.DeleteFunc(slices.Clone(r.Changes), func(c plan.Change) bool {
			return c.At > last && (c.Kind != plan.Reroute || c.At > last+lab.RerouteDelay)
		})
		for j := range r.Consumers {
			// A crowd that has begun must also end.
			if c := &r.Consumers[j]; c.Crowd == nil || c.Phases[0].From > last {
				c.Phases = slices.DeleteFunc(c.Phases, func(p plan.Phase) bool { return p.From > last })
			}
		}
	}
	return last
}

// Rehearse runs a lab's warm-up, whose length is known, and returns the counts at its end.
func Rehearse(ctx context.Context, lab *plan.Lab, options Options) (report *meter.Report, err error) {
	err = drive(ctx, lab, options, func(r *runner) error {
		err := r.until(lab, lab.Warmup)
		report = r.Report()
		return err
	})
	return report, err
}
