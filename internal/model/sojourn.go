package model

import (
	"context"
	"slices"

	"github.com/ndnlab/ndnlab/internal/sojourn"
)

var sojournRules = []string{"st-both", "st-up", "st-down"}

// sojournRule returns the sojourn-time placement that a cache has, or "".
func (n *network) sojournRule() string {
	for _, r := range n.caches {
		if slices.Contains(sojournRules, r.cache.Placement.Name) {
			return r.cache.Placement.Name
		}
	}
	return ""
}

// line returns the caches from the consumers' end, if each sends all its misses to the next.
func (n *network) line() ([]*router, bool) {
	source, line := n.sources[0], []*router(nil)
	for _, v := range source.Upward {
		if slices.Contains(n.caches, n.routers[v]) {
			for ; v != source.Origin; v = source.Parent[v] {
				if n.routers[v].keeps() {
					line = append(line, n.routers[v])
				}
			}
			break
		}
	}
	return line, len(n.sources) == 1 && len(line) == len(n.caches)
}

// settleSojourn solves equation 14 on a line. Which router keeps a name depends
// on the flows, and the flows on that, and the paper does not say how it closed
// this circle; deciding afresh each round never settles. So each router keeps a
// name for the share of the rounds so far in which it won.
func (n *network) settleSojourn(ctx context.Context, rule string) error {
	const rounds = 200
	line, ok := n.line()
	if !ok {
		return refuse(simulate, "the model markov covers %s only on a line of caches with one origin", rule)
	}
	for _, r := range line {
		if r.cache.Placement.Name != rule {
			return refuse(simulate, "the model markov needs %s at every cache, and %s has %s", rule, r.name, r.cache.Placement.Name)
		}
	}
	if err := n.covers(Markov, sojournRules, []string{"lru"}); err != nil {
		return err
	}
	keep, times := make([][]float64, len(n.routers)), make([][]float64, len(n.routers))
	for _, r := range line {
		keep[r.id], times[r.id] = slices.Repeat([]float64{1}, len(n.objects)), make([]float64, len(n.objects))
	}
	model := func(r *router, rates, miss []float64) {
		all, kept := n.sum(rates), 0.0
		for k, rate := range rates {
			kept += keep[r.id][k] * rate * n.objects[k].chunks
		}
		r.insertions = 0
		for k, rate := range rates {
			share := keep[r.id][k]
			out := outside(r.cache.Size, rate, kept-share*rate)
			miss[k] = share*out + 1 - share
			r.insertions += share * out * rate * n.objects[k].chunks
			times[r.id][k] = sojourn.Time(r.cache.Size, rate, all-rate)
		}
	}
	along := make([]float64, len(line))
	for round := 1.0; round <= rounds; round++ {
		if err := n.settle(ctx, model); err != nil {
			return err
		}
		for k := range n.objects {
			for i, r := range line {
				along[i] = times[r.id][k]
			}
			for i, r := range line {
				won := 0.0
				if wins(rule, along, i) {
					won = 1
				}
				keep[r.id][k] += (won - keep[r.id][k]) / round
			}
		}
	}
	return n.settle(ctx, model)
}

// wins applies a rule of section 4.1 to the sojourn times along a line.
func wins(rule string, times []float64, i int) bool {
	var down, up float64
	first, last := i == 0, i == len(times)-1
	if !first {
		down = times[i-1]
	}
	if !last {
		up = times[i+1]
	}
	switch own := times[i]; {
	case rule == "st-both":
		return own > down && own > up
	case rule == "st-up" && last:
		return own > down
	case rule == "st-up":
		return own >= up
	case first:
		return own > up
	default:
		return own >= down
	}
}
