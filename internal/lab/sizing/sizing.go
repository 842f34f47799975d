// Package sizing shares a budget of cache between routers.
package sizing

import (
	"cmp"
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
)

// Methods describes the values of cache.sizing.
func Methods() []node.Scheme {
	return []node.Scheme{
		{Name: "uniform", Doc: "every router has cache.size"},
		{Name: "degree", Doc: "the same total, in proportion to each router's links"},
		{Name: "betweenness", Doc: "the same total, in proportion to each router's betweenness"},
		{Name: "edge", Doc: "the same total, shared equally by the caches that requests meet first"},
		{Name: "traffic", Doc: "the same total, in proportion to the requests that would pass each router if nothing were cached"},
		{Name: "random", Doc: "the same total, shared equally by cache.sites routers drawn from the seed"},
		{Name: "consolidated", Doc: "the same total, shared equally by the cache.sites routers of highest betweenness"},
		{Name: "optimal-median", Doc: "the same total, shared equally by the cache.sites routers that are nearest to all others"},
	}
}

// Apply shares out the summed cache sizes of some routers by a method. Those
// that choose sites take that many, or with 0 half of them. The sum stays exactly what it was.
func Apply(method string, sites int, lab *plan.Lab, network node.Network, routers []int) (note string, err error) {
	if method == "uniform" {
		return "", nil
	}
	total, bytes := 0, 0
	for _, r := range routers {
		total += lab.Routers[r].Cache.Size
		bytes += int(lab.Routers[r].Cache.Bytes)
	}
	if total == 0 {
		return "cache.sizing has nothing to share: it covers only routers with no size of their own", nil
	}
	var all []float64
	if !ChoosesSites(method) {
		all = weigh(method, network, routers)
	} else if all, err = chooseSites(method, sites, lab, network, routers); err != nil {
		return "", err
	}
	weights := make([]float64, len(routers))
	for i, r := range routers {
		weights[i] = all[r]
	}
	if slices.Max(weights) == 0 {
		return "cache.sizing: by " + method + " no router has a claim, so the sizes stay uniform", nil
	}
	for i, size := range apportion(total, weights) {
		lab.Routers[routers[i]].Cache.Size = size
	}
	for i, size := range apportion(bytes, weights) {
		lab.Routers[routers[i]].Cache.Bytes = int64(size)
	}
	return "", nil
}

func weigh(method string, network node.Network, routers []int) []float64 {
	switch method {
	case "degree":
		weights := make([]float64, network.Routers())
		for _, r := range routers {
			weights[r] = float64(len(network.Neighbors(r)))
		}
		return weights
	case "betweenness":
		return network.Betweenness()
	case "traffic":
		return flows(network, make([]bool, network.Routers()))
	case "edge":
		stops := make([]bool, network.Routers())
		for _, r := range routers {
			stops[r] = true
		}
		weights := flows(network, stops)
		for r, w := range weights {
			if w > 0 {
				weights[r] = 1
			}
		}
		return weights
	}
	panic("unknown sizing " + method)
}

// flows gives the requests a second that reach each router on the way to their
// origin, if none is answered before it or goes on from one of the stops.
func flows(network node.Network, stops []bool) []float64 {
	n := network.Routers()
	var (
		trees kit.RouteTrees
		used  []*kit.RouteTree
	)
	byTree := map[*kit.RouteTree][]float64{}
	for d := range network.Demand() {
		t := trees.Of(network, d.Origin, d.Replicas)
		if byTree[t] == nil {
			byTree[t], used = make([]float64, n), append(used, t)
		}
		sums := byTree[t]
		for r, rate := range d.Rates {
			sums[r] += rate
		}
	}
	slices.SortStableFunc(used, func(a, b *kit.RouteTree) int { return a.Origin - b.Origin })
	total := make([]float64, n)
	for _, t := range used {
		rates := byTree[t]
		for _, r := range t.Upward {
			if t.Hops[r] <= 0 {
				break
			}
			if total[r] += rates[r]; !stops[r] {
				rates[t.Parent[r]] += rates[r]
			}
		}
	}
	return total
}

// apportion divides total by the method of largest remainders; of equals, the first gets more.
func apportion(total int, weights []float64) []int {
	sum := 0.0
	for _, w := range weights {
		sum += w
	}
	shares, rests, left := make([]int, len(weights)), make([]float64, len(weights)), total
	var order []int
	for i, w := range weights {
		quota := float64(w / sum * float64(total))
		shares[i] = min(int(quota), left)
		rests[i], left = quota-float64(shares[i]), left-shares[i]
		if w > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rests[b], rests[a]) })
	for i := range left {
		shares[order[i%len(order)]]++
	}
	return shares
}
