package routing

import (
	"fmt"
	"iter"
	"math"
	"time"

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
				asked := traced[[2]int{i, object}]
				for router, rate := range asked.rates {
					rates[router] += rate
				}
				d := node.Demand{Origin: c.Origins[object%len(c.Origins)].Router, OriginHops: c.OriginHops, Rates: rates}
				for chunk := range traffic.Requests(c, &plan.Arrival{Object: object, Size: asked.size}) {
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

// tracedObject is a trace's mean rate at each router, and the largest size that it gives.
type tracedObject struct {
	rates map[int]float64
	size  uint32
}

// tracedRates covers the measured time, by catalog and object.
func tracedRates(lab *plan.Lab) map[[2]int]tracedObject {
	if lab.Trace == nil {
		return nil
	}
	objects, last := map[[2]int]tracedObject{}, lab.Warmup
	for a, err := range lab.Trace {
		if err != nil || a.At >= lab.End() { // the run meets the same error, and reports it
			break
		}
		if key := [2]int{a.Catalog, a.Object}; a.At >= lab.Warmup {
			o := objects[key]
			if o.rates == nil {
				o.rates = map[int]float64{}
			}
			o.rates[a.Router]++
			o.size, last = max(o.size, a.Size), a.At
			objects[key] = o
		}
	}
	span := lab.Duration
	if span == 0 {
		span = max(1, last-lab.Warmup)
	}
	for _, o := range objects {
		for router := range o.rates {
			o.rates[router] /= span.Seconds()
		}
	}
	return objects
}

// foreseenRequests is the length of an automatic warm-up that must be known before the run.
const foreseenRequests = 300_000

// Future is for node.Future.
func (n *network) Future() iter.Seq[node.Request] {
	lab := n.lab
	if lab.Foreseen = true; lab.Warmup == plan.Unsettled {
		beats := 0.0
		if rate := lab.Rate(0); rate > 0 {
			beats = math.Ceil(min(foreseenRequests/rate, 1e8) / lab.Beat().Seconds())
		}
		lab.Settle(time.Duration(beats) * lab.Beat())
		lab.Transient, n.settled = true, true
	}
	return func(yield func(node.Request) bool) {
		for a, err := range traffic.Arrivals(lab) {
			if err != nil { // the run meets the same error, and reports it
				return
			}
			c := &lab.Catalogs[a.Catalog]
			r := node.Request{At: a.At, Router: a.Router, Origin: c.Origins[a.Object%len(c.Origins)].Router}
			for chunk := range traffic.Requests(c, &a) {
				if r.Key = traffic.ChunkName(c, a.Object, chunk).Key(); !yield(r) {
					return
				}
			}
		}
	}
}
