package figure

import "math"

// XY is a place in a drawing: X to the right, Y upward.
type XY struct{ X, Y float64 }

// Layout places a graph's nodes, the same way every time, inside the unit
// square: both coordinates start at 0 and the longer side reaches 1.
//
// given has an entry for each node, nil where it has no position of its own.
// Those are kept if most nodes have one. Otherwise a tree hangs from root, or
// spreads around it when it is wide, and any other graph is drawn so that
// distances follow hops.
func Layout(given []*XY, links [][2]int, root int) []XY {
	if len(given) == 0 {
		return nil
	}
	g := newGraph(len(given), links)
	g.connect(root)
	at, ok := g.complete(given)
	switch {
	case ok:
	case g.isTree():
		at = g.treeLayout(root)
	default:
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

// complete keeps the given positions, and puts each other node beside a placed neighbour.
func (g graph) complete(given []*XY) ([]XY, bool) {
	at := make([]XY, len(g))
	placed := make([]bool, len(g))
	var queue []int
	var known []XY
	for n, p := range given {
		if p != nil {
			at[n], placed[n] = *p, true
			queue, known = append(queue, n), append(known, *p)
		}
	}
	low, high := bounds(known)
	step := max(high.X-low.X, high.Y-low.Y) / 20
	if 2*len(known) <= len(g) || step == 0 {
		return nil, false
	}
	for i := 0; i < len(queue); i++ {
		from := at[queue[i]]
		for _, n := range g[queue[i]] {
			if !placed[n] {
				sin, cos := math.Sincos(float64(n) * 2 * math.Pi / math.Phi)
				at[n], placed[n] = XY{from.X + step*cos, from.Y + step*sin}, true
				queue = append(queue, n)
			}
		}
	}
	return at, true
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
