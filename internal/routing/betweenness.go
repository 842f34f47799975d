package routing

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
)

const (
	// exactWork is how many steps along links the exact value may take: a few seconds.
	exactWork   = 200_000_000
	leastPivots = 256
)

// centrality is, for each router, the number of pairs of other routers whose
// shortest paths cross it; a pair with several paths counts in part.
type centrality struct {
	values []float64
	pivots int // 0 if exact
}

// recent spares the points of a sweep from working out the same graph again.
var recent struct {
	sync.Mutex
	neighbors [][]int32
	result    func() centrality
}

func centralityOf(g *graph) centrality {
	neighbors := make([][]int32, g.routers())
	for i := range neighbors {
		for _, a := range g.from(i) {
			neighbors[i] = append(neighbors[i], a.to)
		}
		neighbors[i] = slices.Compact(neighbors[i])
	}
	recent.Lock()
	if recent.result == nil || !slices.EqualFunc(recent.neighbors, neighbors, slices.Equal) {
		recent.neighbors = neighbors
		recent.result = sync.OnceValue(func() centrality { return betweenness(neighbors, exactWork) })
	}
	result := recent.result
	recent.Unlock()
	return result()
}

func betweenness(neighbors [][]int32, work int) centrality {
	values := make([]float64, len(neighbors))
	c := newCore(neighbors, strip(neighbors, values))
	sources, pivots := c.weights, 0
	if affordable := max(leastPivots, work/max(1, len(c.arcs))); affordable < len(c.routers) {
		sources, pivots = draw(c.weights, affordable), affordable
	}
	for source, weight := range sources {
		if weight > 0 {
			c.accumulate(int32(source), weight, values)
		}
	}
	equalise(values)
	return centrality{values, pivots}
}

// strip folds each hanging tree into the router that it hangs from, adding to
// values the pairs that the folding parts. It returns how many routers each
// one now stands for: 0 for those folded away.
func strip(neighbors [][]int32, values []float64) []float64 {
	sizes := partSizes(neighbors)
	weights, degrees := make([]float64, len(neighbors)), make([]int, len(neighbors))
	var leaves []int32
	for i, own := range neighbors {
		if weights[i], degrees[i] = 1, len(own); len(own) == 1 {
			leaves = append(leaves, int32(i))
		}
	}
	for i := 0; i < len(leaves); i++ {
		leaf := leaves[i]
		for _, parent := range neighbors[leaf] {
			if weights[parent] == 0 {
				continue
			}
			values[parent] += weights[leaf] * (sizes[leaf] - weights[leaf] - weights[parent])
			weights[parent] += weights[leaf]
			if degrees[parent]--; degrees[parent] == 1 {
				leaves = append(leaves, parent)
			}
		}
		weights[leaf] = 0
	}
	return weights
}

// partSizes counts the routers that each can reach, itself included.
func partSizes(neighbors [][]int32) []float64 {
	sizes := make([]float64, len(neighbors))
	var part []int32
	for start := range neighbors {
		if sizes[start] != 0 {
			continue
		}
		part, sizes[start] = append(part[:0], int32(start)), 1
		for i := 0; i < len(part); i++ {
			for _, next := range neighbors[part[i]] {
				if sizes[next] == 0 {
					part, sizes[next] = append(part, next), 1
				}
			}
		}
		for _, router := range part {
			sizes[router] = float64(len(part))
		}
	}
	return sizes
}

// draw shares the total weight among pivots, one from each equal stretch of it.
// The seed is fixed, so that betweenness depends on the graph alone.
func draw(weights []float64, pivots int) []float64 {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	random := rand.New(rand.NewPCG(1, 1))
	drawn, stretch := make([]float64, len(weights)), total/float64(pivots)
	i, passed := 0, weights[0]
	for pivot := range pivots {
		for at := (float64(pivot) + random.Float64()) * stretch; passed < at && i+1 < len(weights); passed += weights[i] {
			i++
		}
		drawn[i] += stretch
	}
	return drawn
}

// equalise makes values that differ only by rounding the same.
func equalise(values []float64) {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	least := math.Inf(-1)
	for _, i := range order {
		if values[i]-least > 1e-12*values[i] {
			least = values[i]
		}
		values[i] = least
	}
}
