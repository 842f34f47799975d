package routing

import (
	"fmt"
	"iter"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/node"
)

func (n *network) Demand() iter.Seq[node.Demand] {
	return func(yield func(node.Demand) bool) {
		rates, traced := make([]float64, len(n.lab.Routers)), tracedRates(n.lab)
		for i := range n.lab.Catalogs {
			c, tastes := &n.lab.Catalogs[i], tastesOf(n.lab, i)
			for object := range c.Objects {
				clear(rates)
				for _, t := range tastes {
					for _, s := range t.shares {
						rates[s.router] += s.rate * t.weights[object]
					}
				}
				for router, rate := range traced[[2]int{i, object}] {
					rates[router] += rate
				}
				d := node.Demand{Origin: c.Origins[object%len(c.Origins)].Router, OriginHops: c.OriginHops, Rates: rates}
				for chunk := range traffic.Chunks(c, object) {
					if d.Name = traffic.ChunkName(c, object, chunk); !yield(d) {
						return
					}
				}
			}
		}
	}
}

// taste is the consumers that rank a catalog alike, and so can share one table.
type taste struct {
	weights []float64 // by object
	shares  []share
}

type share struct {
	router int
	rate   float64
}

func tastesOf(lab *plan.Lab, catalog int) (tastes []*taste) {
	var popularity []float64
	known := map[string]*taste{}
	for router := range lab.Routers {
		for _, c := range lab.Routers[router].Consumers {
			now := c.PhaseAt(lab.Warmup)
			if c.Catalog != catalog || now.Rate == 0 {
				continue
			}
			key := fmt.Sprint(c.Ranking, now.Shift, c.Crowd)
			if known[key] == nil {
				if popularity == nil {
					popularity = traffic.Popularity(&lab.Catalogs[catalog])
				}
				known[key] = &taste{weights: make([]float64, len(popularity))}
				c.Phases = []plan.Phase{{Rate: 1, Shift: now.Shift}}
				traffic.AddRates(known[key].weights, popularity, &c, 0)
				tastes = append(tastes, known[key])
			}
			known[key].shares = append(known[key].shares, share{router, now.Rate})
		}
	}
	return tastes
}

// tracedRates is the trace's mean over the measured time, by catalog and object, then by router.
func tracedRates(lab *plan.Lab) map[[2]int]map[int]float64 {
	if lab.Trace == nil {
		return nil
	}
	rates, last := map[[2]int]map[int]float64{}, lab.Warmup
	for a, err := range lab.Trace {
		if err != nil || a.At >= lab.End() { // the run meets the same error, and reports it
			break
		}
		if key := [2]int{a.Catalog, a.Object}; a.At >= lab.Warmup {
			if rates[key] == nil {
				rates[key] = map[int]float64{}
			}
			rates[key][a.Router]++
			last = a.At
		}
	}
	span := lab.Duration
	if span == 0 {
		span = max(1, last-lab.Warmup)
	}
	for _, byRouter := range rates {
		for router := range byRouter {
			byRouter[router] /= span.Seconds()
		}
	}
	return rates
}
