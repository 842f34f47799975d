package sim

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Between looks at the context, a few milliseconds of work.
const eventsPerLook = 1 << 14

const hugeLab = 50_000 // routers

// Run runs a lab to its end, and settles an automatic warm-up on the way. If it is
// cancelled, its trace fails or a scheme panics, it returns what there is
// together with the error.
func Run(ctx context.Context, lab *plan.Lab, options Options) (*meter.Report, error) {
	if lab.End() == plan.Never {
		return nil, errors.New("a run in virtual time needs a duration")
	}
	n, err := New(lab, options)
	if err != nil {
		return nil, err
	}
	r := runner{Network: n, ctx: ctx}
	err = n.Guard(func() error { return r.run(lab) })
	if len(lab.Routers) >= hugeLab {
		runtime.GC() // the report would come on top of the garbage, and set the peak of memory
	}
	var report *meter.Report
	failure := n.Guard(func() error {
		report = n.report(true)
		return nil
	})
	if err == nil {
		err = failure
	}
	return report, err
}

// Guard calls f, and turns a panic inside a router into an error that names the scheme.
func (n *Network) Guard(f func() error) (err error) {
	defer func() {
		if n.active == nil {
			return
		}
		if p := recover(); p != nil {
			err = n.active.host.Blame(p)
		}
	}()
	return f()
}

type runner struct {
	*Network
	ctx    context.Context
	events int
}

// until handles all that comes before a time.
func (r *runner) until(lab *plan.Lab, end time.Duration) error {
	if lab.Trace == nil {
		return r.steps(end)
	}
	// Each request is held until the next shows whether it is alone at its time.
	held, tied := plan.Arrival{Router: -1}, false
	for a, err := range lab.Trace {
		if err != nil {
			return err
		}
		if a.At >= end {
			break
		}
		if held.Router >= 0 {
			if err := r.request(&held, tied || a.At == held.At); err != nil {
				return err
			}
			tied = a.At == held.At
		}
		held.Set(&a)
	}
	if held.Router >= 0 {
		if err := r.request(&held, tied); err != nil {
			return err
		}
	}
	return r.steps(end)
}

// request makes a trace's request. One that has its time to itself need not wait in the queue.
func (r *runner) request(a *plan.Arrival, tied bool) error {
	if err := r.steps(a.At); err != nil {
		return err
	}
	if r.options.OnArrival != nil {
		r.options.OnArrival(*a)
	}
	s := &r.sites[a.Router]
	s.host.Request(a)
	if tied || r.wakes.first().at == a.At {
		s.rearm()
		return nil
	}
	r.now, r.active = a.At, s
	s.host.Advance(a.At)
	s.rearm()
	return r.look()
}

func (r *runner) run(lab *plan.Lab) error {
	if lab.Warmup == plan.Unsettled {
		if err := r.settle(lab); err != nil {
			return err
		}
	}
	if err := r.until(lab, lab.End()); err != nil {
		return err
	}
	r.now = lab.End()
	return r.drain()
}

// drain lets the requests that are still open end.
func (r *runner) drain() error {
	for done := 0; ; {
		for done < len(r.sites) && r.sites[done].host.Done(r.now) {
			done++
		}
		if done == len(r.sites) && r.underWay == 0 || !r.step(plan.Never) {
			return nil
		}
		if err := r.look(); err != nil {
			return err
		}
	}
}

// steps handles the events before a time.
func (r *runner) steps(before time.Duration) error {
	for r.step(before) {
		if err := r.look(); err != nil {
			return err
		}
	}
	return nil
}

// look counts an event, and now and then reports progress.
func (r *runner) look() error {
	if r.events++; r.events%eventsPerLook != 0 {
		return nil
	}
	return r.report()
}

func (r *runner) report() error {
	if r.options.Progress != nil {
		r.options.Progress(r.now)
	}
	return r.ctx.Err()
}
