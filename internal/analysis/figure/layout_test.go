package figure

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func gridLinks(rows, columns int) (links [][2]int) {
	for i := range rows * columns {
		if i%columns > 0 {
			links = append(links, [2]int{i - 1, i})
		}
		if i >= columns {
			links = append(links, [2]int{i - columns, i})
		}
	}
	return links
}

func treeLinks(n, fanout int) (links [][2]int) {
	for i := 1; i < n; i++ {
		links = append(links, [2]int{(i - 1) / fanout, i})
	}
	return links
}

func TestAnyGraphGetsTheSamePlacesInTheUnitSquare(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 40).Draw(t, "nodes")
		node := rapid.IntRange(0, n-1)
		var links [][2]int
		for range rapid.IntRange(0, 60).Draw(t, "links") {
			links = append(links, [2]int{node.Draw(t, "from"), node.Draw(t, "to")})
		}
		root := node.Draw(t, "root")
		at := Layout(make([]*XY, n), links, root)
		if !slices.Equal(at, Layout(make([]*XY, n), links, root)) {
			t.Fatal("two layouts differ")
		}
		for i, p := range at {
			if !(p.X >= 0 && p.X <= 1 && p.Y >= 0 && p.Y <= 1) || slices.Index(at, p) != i {
				t.Fatalf("node %d is at %v", i, p)
			}
		}
	})
}

func TestGridComesOutAsAGrid(t *testing.T) {
	for _, side := range []int{6, 40} { // with all pairs, and with pivots
		links := gridLinks(side, side)
		at := Layout(make([]*XY, side*side), links, 0)
		for _, l := range links {
			if d := distance(at[l[0]], at[l[1]]) * float64(side-1); d < 0.5 || d > 1.6 {
				t.Fatalf("side %d: link %v is %.2f cells long", side, l, d)
			}
		}
	}
}

func TestTreeHangsFromItsRoot(t *testing.T) {
	links := treeLinks(15, 2)
	at := Layout(make([]*XY, 15), links, 0)
	for _, l := range links {
		if at[l[0]].Y <= at[l[1]].Y {
			t.Errorf("node %d is not below its parent", l[1])
		}
	}
}

func TestGivenPositionsAreKept(t *testing.T) {
	at := Layout([]*XY{{10, 50}, {30, 50}, {30, 60}, nil}, [][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 3}}, 0)
	if math.Abs(distance(at[0], at[1])/distance(at[1], at[2])-2) > 1e-9 || at[2].Y <= at[1].Y || distance(at[2], at[3]) > distance(at[0], at[1]) || distance(at[1], at[3]) < distance(at[2], at[3])*0.99 {
		t.Errorf("got %v", at)
	}
}

func BenchmarkLayout(b *testing.B) {
	const n = 5000
	random := rand.New(rand.NewPCG(1, 1))
	links := treeLinks(n, 3)
	for range n {
		links = append(links, [2]int{random.IntN(n), random.IntN(n)})
	}
	for b.Loop() {
		Layout(make([]*XY, n), links, 0)
	}
}
