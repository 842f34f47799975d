package model

import (
	"context"
	"slices"

	"github.com/ndnlab/ndnlab/node/kit"
)

var sojournRules = []string{"st-both", "st-up", "st-down"}

// settleSojourn solves equations 5 and 14 on the paper's line. Which router
// keeps a name depends on the flows, and the flows on that. The paper does not
// say how it closed this circle, and deciding afresh each round never settles.
// So a router keeps a name for the share of the rounds in which it has won,
// later rounds weighing more.
func (n *network) settleSojourn(ctx context.Context, rule string, rounds int) error {
	line := n.caches
	keep, times := make([][]float64, len(n.routers)), make([][]float64, len(n.routers))
	for _, r := range line {
		keep[r.id], times[r.id] = slices.Repeat([]float64{1}, len(n.objects)), make([]float64, len(n.objects))
	}
	model := func(r *router, rates, miss []float64) {
		kept := 0.0
		for k, rate := range rates {
			kept += keep[r.id][k] * rate * n.objects[k].chunks
		}
		r.insertions = 0
		for k, rate := range rates {
			share := keep[r.id][k]
			mu := kept - share*rate
			out := outside(r.cache.Size, rate, mu)
			miss[k] = share*out + 1 - share
			r.insertions += share * out * rate * n.objects[k].chunks
			times[r.id][k] = kit.SojournTime(r.cache.Size, rate, mu)
		}
	}
	along := make([]float64, len(line))
	for round := range rounds {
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
				keep[r.id][k] += (won - keep[r.id][k]) * 2 / float64(round+3)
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
