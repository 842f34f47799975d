package trace

import (
	"iter"

	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/problem"
	"github.com/ndnlab/ndnlab/internal/traffic"
)

// replay is a checked trace in one run.
type replay struct {
	*survey
	poisson *plan.Lab // gives the times and places that the trace leaves out
}

func (r *replay) consumers() []plan.Router { return r.poisson.Routers }

func (r *replay) arrivals(yield func(plan.Arrival, error) bool) {
	draw, stop := iter.Pull2(traffic.Arrivals(r.poisson))
	defer stop()
	changed := &problem.Error{File: r.path, Cause: "the trace changed after it was checked", Remedy: "run again"}
	if stampOf(r.path) != r.stamp {
		yield(plan.Arrival{}, changed)
		return
	}
	rows := 0
	for row, err := range r.rows() {
		e, known := r.names[hash(row.name)]
		a := plan.Arrival{At: row.at, Catalog: int(e.catalog), Object: int(e.object)}
		if err == nil && r.placed() {
			a.Router, err = r.routers.find(row, r.path)
		}
		if err == nil && !known {
			err = changed
		}
		if rows++; err != nil {
			yield(a, err)
			return
		}
		if e.object == laterChunk {
			continue
		}
		if !r.timed() || r.layout.consumer < 0 {
			drawn, _, more := draw()
			if !more {
				return
			}
			if !r.timed() {
				a.At = drawn.At
			}
			if r.layout.consumer < 0 {
				a.Router = drawn.Router
			}
		}
		if r.layout.consumer >= 0 && r.opts.Spread {
			a.Router = r.consumers()[hash(row.consumer)%uint64(len(r.consumers()))].ID
		}
		if !yield(a, nil) {
			return
		}
	}
	if rows != r.count {
		yield(plan.Arrival{}, changed)
	}
}

// poissonWindow is where the names of an untimed trace fall in this run.
func (r *replay) poissonWindow(lab *plan.Lab) (w window) {
	for a := range traffic.Arrivals(r.poisson) {
		if w.total() == r.window.total() || w.after > 0 {
			break
		}
		w.add(&lab.Run, a.At)
	}
	return w
}
