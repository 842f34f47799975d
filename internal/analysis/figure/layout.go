package figure

import (
	"math"
	"slices"
)

// XY is a place in a drawing: X to the right, Y upward.
type XY struct{ X, Y float64 }

// Layout places a graph's nodes, the same way every time, inside the unit
// square: both coordinates start at 0 and the longer side reaches 1.
//
// given has an entry for each node, nil where it has no position of its own.
// Those are kept if most nodes have one, and in a tree if all do and
// have room. Otherwise a
// tree hangs from root, or spreads around it when it is wide, and any other
// graph is drawn so that distances follow hops.
func Layout(given []*XY, links [][2]int, root int) []XY {
	if len(given) == 0 {
		return nil
	}
	g := newGraph(len(given), links)
	g.connect(root)
	at, ok := g.complete(given)
	switch {
	case g.isTree() && (!ok || slices.Contains(given, nil) || crowded(at)):
		at = g.treeLayout(root)
	case !ok:
		at = g.stressLayout(root)
	}
	normalise(at)
	return at
}

// graph lists each node's neighbours.
type graph [][]int

func newGraph(nodes int, links [][2]int) graph {
	g := make(graph, nodes)
	for _, l := range links {
		g.join(l[0], l[1])
	}
	return g
}

func (g graph) join(a, b int) {
	g[a] = append(g[a], b)
	g[b] = append(g[b], a)
}

// connect ties every part that root cannot reach to it, so that it has a place nearby.
func (g graph) connect(root int) {
	hops := g.unvisited()
	g.search(root, hops, len(g))
	for n := range g {
		if hops[n] < 0 {
			g.search(n, hops, len(g))
			g.join(root, n)
		}
	}
}

func (g graph) isTree() bool {
	ends := 0
	for _, neighbours := range g {
		ends += len(neighbours)
	}
	return ends == 2*(len(g)-1)
}

func (g graph) unvisited() []int {
	hops := make([]int, len(g))
	for i := range hops {
		hops[i] = -1
	}
	return hops
}

// search goes breadth first through at most limit unvisited nodes, fills in
// their hops, and returns them in order.
func (g graph) search(from int, hops []int, limit int) []int {
	hops[from] = 0
	order := []int{from}
	for i := 0; i < len(order); i++ {
		for _, next := range g[order[i]] {
			if len(order) == limit {
				return order
			}
			if hops[next] < 0 {
				hops[next] = hops[order[i]] + 1
				order = append(order, next)
			}
		}
	}
	return order
}

// complete keeps the given positions. It puts each other node a typical link's
// length from a placed neighbour, in the direction that has the most room.
func (g graph) complete(given []*XY) ([]XY, bool) {
	at := make([]XY, len(g))
	placed := make([]bool, len(g))
	var queue []int
	var lengths []float64
	for n, p := range given {
		if p == nil {
			continue
		}
		at[n], placed[n], queue = *p, true, append(queue, n)
		for _, other := range g[n] {
			if q := given[other]; q != nil && *q != *p {
				lengths = append(lengths, distance(*p, *q))
			}
		}
	}
	if 2*len(queue) <= len(g) || len(lengths) == 0 {
		return nil, false
	}
	slices.Sort(lengths)
	step := 0.6 * lengths[len(lengths)/2]
	for i := 0; i < len(queue); i++ {
		from := queue[i]
		for _, n := range g[from] {
			if !placed[n] {
				at[n] = beside(at[from], step, at, queue[max(len(queue)-mostNeighbours, 0):])
				placed[n], queue = true, append(queue, n)
			}
		}
	}
	return at, true
}

// In a large graph, only so many nodes are kept clear of.
const mostNeighbours = 200

// beside finds the place, step away from a point, that is farthest from the others.
func beside(from XY, step float64, at []XY, others []int) (best XY) {
	const tries = 32
	most := -1.0
	for k := range tries {
		sin, cos := math.Sincos(float64(k) * 2 * math.Pi / tries)
		p, room := XY{from.X + step*sin, from.Y + step*cos}, step
		for _, n := range others {
			room = min(room, distance(p, at[n]))
		}
		if room > most*1.001 {
			best, most = p, room
		}
	}
	return best
}

func distance(a, b XY) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// crowded reports whether more nodes stand in one row than can be told apart.
func crowded(at []XY) bool {
	const most = 64
	rows := map[float64]int{}
	for _, p := range at {
		if rows[p.Y]++; rows[p.Y] > most {
			return true
		}
	}
	return false
}

func bounds(at []XY) (low, high XY) {
	for i, p := range at {
		if i == 0 {
			low, high = p, p
		}
		low, high = XY{min(low.X, p.X), min(low.Y, p.Y)}, XY{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

func normalise(at []XY) {
	low, high := bounds(at)
	side := max(high.X-low.X, high.Y-low.Y)
	if side == 0 {
		side = 1
	}
	for i, p := range at {
		at[i] = XY{(p.X - low.X) / side, (p.Y - low.Y) / side}
	}
}
