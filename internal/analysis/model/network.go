package model

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/internal/lab/routing"
	"github.com/ndnlab/ndnlab/node/kit"
)

// maxCells bounds routers × objects, and with it the memory at 24 bytes each.
const maxCells = 40_000_000

// network is the flow of requests that every model shares. They differ in
// which part of its arrivals a cache misses.
type network struct {
	catalogs []plan.Catalog
	sources  []*kit.RouteTree // one for each origin
	objects  []object         // of all catalogs
	routers  []*router
	caches   []*router // those that keep copies and are asked for some
}

// object stands for all its chunks, which are asked for equally often.
type object struct {
	catalog int
	source  *kit.RouteTree
	chunks  float64
	rate    float64 // from all consumers
}

// router holds requests a second, by object.
type router struct {
	id    int
	name  string
	cache plan.Cache
	below []int // the neighbours that send it Interests
	// own come from its consumers, and is nil without any. They are among those
	// arriving, and missed go on to the next router.
	own, arriving, missed []float64
	// Set by the model.
	insertions, characteristicTime float64
}

func (r *router) keeps() bool { return r.cache.Size > 0 && r.cache.Placement.Name != "none" }

func newNetwork(lab *plan.Lab) (*network, error) {
	n := &network{catalogs: lab.Catalogs}
	first, count := make([]int, len(lab.Catalogs)), 0
	for c := range lab.Catalogs {
		first[c], count = count, count+lab.Catalogs[c].Objects
	}
	if count > maxCells/len(lab.Routers) {
		return nil, refuse(simulate, "the models follow every object at every router, and %d objects at %d routers are more than the %d pairs that they take", count, len(lab.Routers), maxCells)
	}
	graph, trees := routing.Network(lab), map[int]*kit.RouteTree{}
	popularity := make([][]float64, len(lab.Catalogs))
	for c := range lab.Catalogs {
		catalog := &lab.Catalogs[c]
		popularity[c] = traffic.Popularity(catalog)
		for i := range catalog.Objects {
			origin := catalog.Origins[i%len(catalog.Origins)].Router
			if trees[origin] == nil {
				trees[origin] = kit.NewRouteTree(graph, origin)
				n.sources = append(n.sources, trees[origin])
			}
			n.objects = append(n.objects, object{catalog: c, source: trees[origin], chunks: float64(traffic.Chunks(catalog, i))})
		}
	}
	for id := range lab.Routers {
		from := &lab.Routers[id]
		r := &router{id: id, name: from.Name, cache: from.Cache}
		if len(from.Consumers) > 0 {
			r.own = make([]float64, count)
		}
		for i := range from.Consumers {
			c := from.Consumers[i].Catalog
			traffic.AddRates(r.own[first[c]:][:lab.Catalogs[c].Objects], popularity[c], &from.Consumers[i], lab.Warmup)
		}
		n.routers = append(n.routers, r)
	}
	return n, n.start()
}

// start sums the demand, and lets every request through to its origin.
func (n *network) start() error {
	for _, s := range n.sources {
		for v, up := range s.Parent {
			if up >= 0 && !slices.Contains(n.routers[up].below, v) {
				n.routers[up].below = append(n.routers[up].below, v)
			}
		}
	}
	asked := false
	for _, r := range n.routers {
		r.arriving, r.missed = make([]float64, len(n.objects)), make([]float64, len(n.objects))
		for k, rate := range r.own {
			o := &n.objects[k]
			if rate > 0 && o.source.Hops[r.id] < 0 {
				return refuse(simulate, "the models assume that every request is answered, and %s cannot reach %s", r.name, n.routers[o.source.Origin].name)
			}
			o.rate += rate
			asked = asked || rate > 0
		}
	}
	if !asked {
		return refuse("give a catalog consumers and a rate", "nothing is asked for, so there is nothing to predict")
	}
	if err := n.settle(context.Background(), func(_ *router, _, _ []float64) {}); err != nil {
		return err
	}
	for _, r := range n.routers {
		if r.keeps() && n.sum(r.missed) > 0 {
			n.caches = append(n.caches, r)
		}
	}
	return nil
}

// lookups appends a router's arrivals, with zero for the names of which it is the origin.
func (n *network) lookups(r *router, rates []float64) []float64 {
	for k, rate := range r.arriving {
		if n.objects[k].source.Origin == r.id {
			rate = 0
		}
		rates = append(rates, rate)
	}
	return rates
}

// A cacheModel is given a cache's lookups, and sets each object's probability
// of a miss, which starts at 1.
type cacheModel func(r *router, rates, miss []float64)

// settle applies a model to each cache in turn until the flows no longer
// change. With one origin no flow returns, and one round is exact.
func (n *network) settle(ctx context.Context, model cacheModel) error {
	const rounds, precision = 500, 1e-9
	var rates, miss []float64
	for round := range rounds {
		var change, total float64
		for _, v := range n.sources[round%len(n.sources)].Upward {
			if err := ctx.Err(); err != nil {
				return err
			}
			r := n.routers[v]
			n.gather(r)
			rates, miss = n.lookups(r, rates[:0]), miss[:0]
			for range rates {
				miss = append(miss, 1)
			}
			if r.keeps() && n.sum(rates) > 0 {
				model(r, rates, miss)
			}
			for k, rate := range rates {
				change += math.Abs(rate*miss[k] - r.missed[k])
				r.missed[k] = rate * miss[k]
				total += r.arriving[k]
			}
		}
		if len(n.sources) == 1 || change <= precision*total {
			return nil
		}
	}
	return errors.New("the model's fixed point does not converge for this lab")
}

// gather sums what arrives at a router afresh, since adding up changes would
// drown the few misses of a popular object in rounding.
func (n *network) gather(r *router) {
	clear(r.arriving)
	copy(r.arriving, r.own)
	for _, v := range r.below {
		for k, rate := range n.routers[v].missed {
			if n.objects[k].source.Parent[v] == r.id {
				r.arriving[k] += rate
			}
		}
	}
}

// sum adds rates of objects up as chunks a second.
func (n *network) sum(rates []float64) (sum float64) {
	for k, rate := range rates {
		sum += rate * n.objects[k].chunks
	}
	return sum
}
