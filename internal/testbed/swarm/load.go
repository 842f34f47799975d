package swarm

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// expectedRates is the Interests a second at each router, on the default routes
// and with no cache hit. What a scheme will save is for the run to find out.
func expectedRates(lab *plan.Lab) []float64 {
	asked := askedRates(lab)
	total, passing, feeders := make([]float64, len(lab.Routers)), make([]float64, len(lab.Routers)), make([]int, len(lab.Routers))
	if len(lab.Routers) == 0 {
		return total
	}
	for column, route := range lab.Routers[0].Routes { // every router has the same columns
		next := func(router int) (int, bool) {
			r := &lab.Routers[router]
			if hops := r.Routes[column].NextHops; len(hops) > 0 {
				return r.Faces[hops[0]].ID, true
			}
			return 0, false
		}
		catalog := &lab.Catalogs[route.Catalog]
		chunks := max(float64(catalog.MinBytes+catalog.MaxBytes)/2/float64(catalog.ChunkSize), 1)
		clear(feeders)
		for router := range passing {
			passing[router] = asked[demand{router, route.Catalog}] * chunks / float64(len(catalog.Origins))
			if to, ok := next(router); ok {
				feeders[to]++
			}
		}
		// The routes form a tree. A router passes its rate on once all below it have.
		for router := range passing {
			for at := router; feeders[at] == 0; {
				total[at] += passing[at]
				feeders[at] = -1
				if to, ok := next(at); ok {
					passing[to] += passing[at]
					feeders[to]--
					at = to
				}
			}
		}
	}
	return total
}

type demand struct{ router, catalog int }

// askedRates is objects a second: each consumer's highest, and the mean over the start of a trace.
func askedRates(lab *plan.Lab) map[demand]float64 {
	rates := map[demand]float64{}
	for router := range lab.Routers {
		for _, c := range lab.Routers[router].Consumers {
			peak := 0.0
			for _, p := range c.Phases {
				peak = max(peak, p.Rate)
			}
			rates[demand{router, c.Catalog}] += peak
		}
	}
	if lab.Trace == nil {
		return rates
	}
	const sample = 100_000
	counts, read, span := map[demand]float64{}, 0, time.Second
	for a, err := range lab.Trace {
		if read++; err != nil || read > sample || a.At >= lab.End() { // the run meets the same error, and reports it
			break
		}
		counts[demand{a.Router, a.Catalog}]++
		span = max(span, a.At)
	}
	for d, count := range counts {
		rates[d] += count / span.Seconds()
	}
	return rates
}
