package trace

import (
	"iter"
	"slices"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
)

// replay is a checked trace in one run.
type replay struct {
	*survey
	lab *plan.Lab
	// consumers and catalogs are as they were before the trace silenced and resized them.
	consumers []plan.Router
	catalogs  []plan.Catalog
}

func newReplay(lab *plan.Lab, s *survey) *replay {
	r := &replay{survey: s, lab: lab, catalogs: slices.Clone(lab.Catalogs)}
	for i := range lab.Routers {
		own := slices.DeleteFunc(slices.Clone(lab.Routers[i].Consumers), func(c plan.Consumer) bool {
			return !s.used[c.Catalog] || !slices.ContainsFunc(c.Phases, func(p plan.Phase) bool { return p.Rate > 0 })
		})
		if len(own) > 0 {
			r.consumers = append(r.consumers, plan.Router{ID: i, Consumers: own})
		}
	}
	return r
}

// poisson gives, without end, the times and places that the trace leaves out.
// It takes the seed that the lab has now, which a repeat may have changed.
func (r *replay) poisson() iter.Seq2[plan.Arrival, error] {
	return traffic.Arrivals(&plan.Lab{Run: plan.Run{Seed: r.lab.Seed, Catalogs: r.catalogs}, Routers: r.consumers})
}

func (r *replay) arrivals(yield func(plan.Arrival, error) bool) {
	draw, stop := iter.Pull2(r.poisson())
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
			a.Router = r.consumers[hash(row.consumer)%uint64(len(r.consumers))].ID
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
func (r *replay) poissonWindow() (w window) {
	for a := range r.poisson() { //nolint:errcheck // drawing cannot fail
		if w.total() == r.window.total() || w.after > 0 {
			break
		}
		w.add(&r.lab.Run, a.At)
	}
	return w
}
