package routing

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

func adjacency(lab *plan.Lab) [][]int32 {
	neighbors := make([][]int32, len(lab.Routers))
	for _, l := range lab.Links {
		neighbors[l.From], neighbors[l.To] = append(neighbors[l.From], int32(l.To)), append(neighbors[l.To], int32(l.From))
	}
	return neighbors
}

func TestBetweennessMatchesItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 14).Draw(t, "routers")
		edges := drawEdges(t, n)
		lab := labOf(n, edges)
		d, neighbors := distances(n, edges, func(edge) float64 { return 1 }), adjacency(lab)
		var paths func(a, b int) float64
		paths = func(a, b int) (count float64) {
			if a == b {
				return 1
			}
			for _, next := range neighbors[a] {
				if d[next][b] < d[a][b] {
					count += paths(int(next), b)
				}
			}
			return count
		}
		for v, got := range Network(lab).Betweenness() {
			want := 0.0
			for a := range n {
				for b := range a {
					if a != v && b != v && !math.IsInf(d[a][b], 1) && d[a][v]+d[v][b] == d[a][b] {
						want += paths(a, v) * paths(v, b) / paths(a, b)
					}
				}
			}
			if !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("router %d has %v; want %v", v, got, want)
			}
		}
	})
}

func TestSymmetricRoutersAreExactlyEqual(t *testing.T) {
	values := slices.Clone(Network(generated(t, "grid", map[string]float64{"rows": 12, "columns": 12})).Betweenness())
	slices.Sort(values)
	if got := len(slices.Compact(values)); got != 21 { // the cells of one eighth of the square
		t.Errorf("%d different values", got)
	}
}

func TestLongLineIsExact(t *testing.T) {
	const n = 50_000
	network := Network(generated(t, "line", map[string]float64{"nodes": n}))
	for i, got := range network.Betweenness() {
		if got != float64(i)*float64(n-1-i) {
			t.Fatalf("router %d has %v", i, got)
		}
	}
	if notes := Notes(network); notes != nil {
		t.Error(notes)
	}
}

func TestMorePathsThanAFloatHolds(t *testing.T) {
	const diamonds = 2400 // in a ring, each doubling the paths
	var edges []edge
	for i := 0; i < 3*diamonds; i += 3 {
		edges = append(edges, edge{i, i + 1, 1}, edge{i, i + 2, 1}, edge{i + 1, i + 3, 1}, edge{i + 2, i + 3, 1})
	}
	for i := range edges {
		edges[i].to %= 3 * diamonds
	}
	neighbors := adjacency(labOf(3*diamonds, edges))
	values := make([]float64, len(neighbors))
	for b := range blocks(neighbors, values) {
		b.accumulate(int32(slices.Index(b.routers, 0)), 2, values)
	}
	// Whichever path it takes, a router at distance d is reached through d-1 others.
	got, want := 0.0, float64(diamonds-1)
	for _, v := range values {
		got += v
	}
	for d := 1; d < diamonds; d++ {
		want += float64((d - 1) * (2 + 2*(d%2)))
	}
	if !(math.Abs(got-want) < 1e-3) {
		t.Errorf("the paths from one router cross %v routers; want %v", got, want)
	}
}

func TestEstimateIsClose(t *testing.T) {
	neighbors := adjacency(generated(t, "barabasi-albert", map[string]float64{"nodes": 1500}))
	exact, estimate := betweenness(neighbors, exactWork), betweenness(neighbors, 0)
	var off, total float64
	for i, v := range exact.values {
		off, total = off+math.Abs(estimate.values[i]-v), total+v
	}
	t.Logf("off by %.3f", off/total)
	if exact.pivots != 0 || estimate.pivots != leastPivots || !(off/total < 0.25) {
		t.Errorf("%d and %d pivots; off by %.3f", exact.pivots, estimate.pivots, off/total)
	}
	n := &network{centrality: func() centrality { return estimate }}
	if before, _, after := Notes(n), n.Betweenness(), Notes(n); before != nil || len(after) != 1 {
		t.Errorf("notes %q, then %q", before, after)
	}
}

func BenchmarkBetweenness(b *testing.B) {
	for _, kind := range []string{"random-tree", "transit-stub", "barabasi-albert"} {
		for _, n := range []float64{1e4, 1e5} {
			b.Run(fmt.Sprint(kind, "/", n), func(b *testing.B) {
				neighbors := adjacency(generated(b, kind, map[string]float64{"nodes": n}))
				for b.Loop() {
					betweenness(neighbors, exactWork)
				}
			})
		}
	}
}
