package model

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// carofiglio is the closed form for a tree of LRU caches under Zipf's law with
// alpha above 1. For the object of rank k and size σ, and caches of x(i) chunks at level i:
//
//	log p(1) = −(x(1) / (k σ Γ(1 − 1/alpha)))^alpha
//	log p(i) = (x(i)/x(i−1))^alpha · p(i−1) · log p(i−1)
func carofiglio(ctx context.Context, n *network) (*Prediction, error) {
	const other = "use the model rosensweig"
	if err := n.covers(Carofiglio, []string{"lce"}, []string{"lru"}); err != nil {
		return nil, err
	}
	if len(n.catalogs) != 1 || len(n.sources) != 1 {
		return nil, refuse(other, "the model carofiglio needs one catalog with one origin")
	}
	alpha := n.catalogs[0].Alpha
	if alpha <= 1 || n.catalogs[0].Q != 0 {
		return nil, refuse(other, "the model carofiglio needs Zipf popularity with alpha above 1 and q 0, and this lab has alpha %v and q %v", alpha, n.catalogs[0].Q)
	}
	for _, r := range n.routers {
		if !slices.IsSortedFunc(r.own, func(a, b float64) int { return cmp.Compare(b, a) }) {
			return nil, refuse(other, "the model carofiglio needs one ranking of the objects, and %s has its own", r.name)
		}
	}
	passed, err := n.levels()
	if err != nil {
		return nil, err
	}
	chunks := 0.0
	for _, o := range n.objects {
		chunks += o.chunks
	}
	scale := chunks / float64(len(n.objects)) * math.Gamma(1-1/alpha)
	err = n.settle(ctx, func(r *router, rates, miss []float64) {
		sizes := passed[r.id]
		for k := range miss {
			log := -math.Pow(float64(sizes[0])/scale/float64(k+1), alpha)
			for i := 1; i < len(sizes); i++ {
				log *= math.Pow(float64(sizes[i])/float64(sizes[i-1]), alpha) * math.Exp(log)
			}
			miss[k] = math.Exp(log)
		}
		n.inserts(r, rates, miss, 1)
	})
	if err != nil {
		return nil, err
	}
	p := n.prediction()
	// Σ k^−alpha beyond the catalog, against the same beyond the largest cache.
	for _, r := range n.caches {
		if beyond := math.Pow(float64(r.cache.Size)/chunks, alpha-1); beyond > 0.2 {
			p.Warnings = append(p.Warnings, fmt.Sprintf("the closed form is for an endless catalog; with alpha %v this one is too small beside the cache of %s, and hits are underestimated", alpha, r.name))
			break
		}
	}
	return p, nil
}

// levels returns, for each router, the sizes of the caches that a request has
// passed on leaving it. All requests that meet must have passed the same.
func (n *network) levels() ([][]int, error) {
	passed := make([][]int, len(n.routers))
	for _, v := range n.sources[0].Upward {
		r := n.routers[v]
		if v == n.sources[0].Origin {
			continue
		}
		met := n.sum(r.own) > 0
		for _, below := range r.below {
			if n.sum(n.routers[below].missed) == 0 {
				continue
			}
			if met && !slices.Equal(passed[v], passed[below]) {
				return nil, refuse("use the model rosensweig", "the model carofiglio needs a tree of equal levels with consumers only on the lowest, and the requests that meet at %s have passed different caches", r.name)
			}
			passed[v], met = slices.Clip(passed[below]), true
		}
		if r.keeps() {
			passed[v] = append(passed[v], r.cache.Size)
		}
	}
	return passed, nil
}
