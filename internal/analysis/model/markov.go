package model

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// markov is the chain of a chunk's position in an LRU cache. The chunk returns
// to the top at its own rate λ and sinks at a rate μ, which truly depends on
// its position. Equation numbers are those of Wang et al. (2015).
func markov(ctx context.Context, n *network) (*Prediction, error) {
	if err := n.covers(Markov, []string{"lce"}, []string{"lru"}); err != nil {
		return nil, err
	}
	if err := n.settle(ctx, n.markovCache(n.leastSinking)); err != nil {
		return nil, err
	}
	best := n.prediction().Figures
	if err := n.settle(ctx, n.markovCache(n.mostSinking)); err != nil {
		return nil, err
	}
	p := n.prediction()
	p.Best = &best
	return p, nil
}

// outside is equation 4: the probability that the chunk is in none of x places.
func outside(x int, lambda, mu float64) float64 {
	if lambda == 0 {
		return 1
	}
	return math.Exp(-float64(x) * math.Log1p(lambda/max(mu, 0)))
}

// A sinking gives μ as a function of λ, for a cache of x chunks with these lookups.
type sinking func(x int, rates []float64) func(lambda float64) float64

// mostSinking is equation 10: every other request pushes the chunk down.
func (n *network) mostSinking(_ int, rates []float64) func(float64) float64 {
	total := n.sum(rates)
	return func(lambda float64) float64 { return total - lambda }
}

// leastSinking is equation 11: the x−1 most popular others are above it already.
func (n *network) leastSinking(x int, rates []float64) func(float64) float64 {
	order := make([]int, len(rates))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(rates[b], rates[a]) })
	// rest sums all chunks but the first x, of which last is the least popular.
	rest, last, left := 0.0, 0.0, float64(x)
	for _, k := range order {
		top := min(left, n.objects[k].chunks)
		if left -= top; top > 0 {
			last = rates[k]
		}
		rest += (n.objects[k].chunks - top) * rates[k]
	}
	return func(lambda float64) float64 { return rest + max(last-lambda, 0) }
}

func (n *network) markovCache(sink sinking) cacheModel {
	return func(r *router, rates, miss []float64) {
		mu := sink(r.cache.Size, rates)
		for k, rate := range rates {
			miss[k] = outside(r.cache.Size, rate, mu(rate))
		}
		n.inserts(r, rates, miss, 1)
	}
}
