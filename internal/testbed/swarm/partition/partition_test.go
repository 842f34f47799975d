package partition

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func measure(weights []float64, edges []Edge, parts []int, count int) (loads []float64, cut int) {
	loads = make([]float64, count)
	for v, part := range parts {
		loads[part] += weights[v]
	}
	for _, e := range edges {
		if parts[e.A] != parts[e.B] {
			cut += e.Cost
		}
	}
	return loads, cut
}

func TestKnownGraphsAreCutNearTheirBest(t *testing.T) {
	build := func(n int, neighbours func(v int) []int) (edges []Edge) {
		for v := 1; v < n; v++ {
			for _, w := range neighbours(v) {
				// Renumbered, so that the vertices' order tells nothing.
				edges = append(edges, Edge{v * 7919 % n, w * 7919 % n, 1})
			}
		}
		return edges
	}
	grid := func(v int) (before []int) {
		if v%40 > 0 {
			before = append(before, v-1)
		}
		if v >= 40 {
			before = append(before, v-40)
		}
		return before
	}
	cliques := func(v int) (before []int) { // of ten, in a row
		for w := v - max(v%10, 1); w < v; w++ {
			before = append(before, w)
		}
		return before
	}
	for _, c := range []struct {
		name           string
		n, parts, most int
		neighbours     func(int) []int
	}{
		{"line", 300, 3, 2, func(v int) []int { return []int{v - 1} }},
		{"cliques", 40, 4, 3, cliques},
		{"tree", 1023, 4, 4, func(v int) []int { return []int{(v - 1) / 2} }},
		{"large tree", 10000, 20, 100, func(v int) []int { return []int{(v - 1) / 3} }},
		{"grid", 1600, 4, 100, grid}, // the best is 80
	} {
		edges := build(c.n, c.neighbours)
		loads, cut := measure(ones(c.n), edges, Split(ones(c.n), edges, ones(c.parts)), c.parts)
		t.Log(c.name, cut, loads)
		if cut > c.most || slices.Max(loads) > 1.1*float64(c.n)/float64(c.parts) {
			t.Errorf("%s: %d edges are cut, want at most %d; the parts weigh %v", c.name, cut, c.most, loads)
		}
	}
}

func TestACostlyEdgeIsSpared(t *testing.T) {
	for costly := range 4 {
		ring := []Edge{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 0, 1}}
		ring[costly].Cost = 5
		if loads, cut := measure(ones(4), ring, Split(ones(4), ring, ones(2)), 2); cut != 2 || loads[0] != 2 {
			t.Errorf("edge %d: the cut costs %d, and the parts weigh %v", costly, cut, loads)
		}
	}
}

func TestPartsFollowTheirShares(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 200).Draw(t, "vertices")
		weights := rapid.SliceOfN(rapid.Float64Range(1, 10), n, n).Draw(t, "weights")
		shares := rapid.SliceOfN(rapid.Float64Range(1, 4), 1, 7).Draw(t, "shares")
		edges := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Edge {
			return Edge{rapid.IntRange(0, n-1).Draw(t, "a"), rapid.IntRange(0, n-1).Draw(t, "b"), rapid.IntRange(1, 4).Draw(t, "cost")}
		}), n/2, 3*n).Draw(t, "edges")
		parts := Split(weights, edges, shares)
		if !slices.Equal(parts, Split(weights, edges, shares)) {
			t.Fatal("a second call gives another answer")
		}
		loads, _ := measure(weights, edges, parts, len(shares))
		for i, load := range loads {
			if want := sum(weights) * shares[i] / sum(shares); math.Abs(load-want) > 0.1*want+2*slices.Max(weights) {
				t.Fatalf("part %d weighs %.1f, want %.1f", i, load, want)
			}
		}
	})
}
