// Package partition splits a graph into parts of given sizes, and cuts few edges.
package partition

import (
	"cmp"
	"math"
	"slices"
)

// Edge joins two vertices. Cost, which is positive, is that of cutting it.
type Edge struct{ A, B, Cost int }

// To cut less, a halving may miss its aim by slack of the smaller side; or in a
// small graph by an average vertex, up to smallSlack.
const slack, smallSlack = 0.08, 0.2

// Split returns each vertex's part. The parts' weights are in proportion to
// their shares, as nearly as whole vertices allow; so a part may be empty.
// Weights and shares are positive. The same input gives the same answer.
func Split(weights []float64, edges []Edge, shares []float64) []int {
	g := graph{weights: weights, arcs: make([][]arc, len(weights))}
	for i := range weights {
		g.ids = append(g.ids, i)
	}
	for _, e := range edges {
		if e.A != e.B {
			g.arcs[e.A], g.arcs[e.B] = append(g.arcs[e.A], arc{e.B, e.Cost}), append(g.arcs[e.B], arc{e.A, e.Cost})
		}
	}
	parts := make([]int, len(weights))
	// The misses of successive halvings multiply.
	g.divide(parts, 0, shares, slack/math.Ceil(math.Log2(float64(max(len(shares), 2)))))
	return parts
}

type arc struct{ to, cost int }

type graph struct {
	ids     []int // in the whole graph
	weights []float64
	arcs    [][]arc
}

func (g graph) divide(parts []int, first int, shares []float64, slack float64) {
	if len(shares) == 1 || len(g.ids) == 0 {
		for _, id := range g.ids {
			parts[id] = first
		}
		return
	}
	half, total := len(shares)/2, sum(g.weights)
	aim := total * sum(shares[:half]) / sum(shares)
	smaller := min(aim, total-aim)
	tolerance := max(slack*smaller, min(total/float64(len(g.ids)), smallSlack*smaller))
	var best *halving
	for _, order := range g.orders() {
		h := newHalving(g, order, aim, tolerance)
		for h.improve() {
		}
		if best == nil || h.score().better(best.score()) {
			best = h
		}
	}
	g.side(best.left, true).divide(parts, first, shares[:half], slack)
	g.side(best.left, false).divide(parts, first+half, shares[half:], slack)
}

// orders lists the vertices in ways whose beginnings hang together: depth
// first, which suits trees, and breadth first, which suits meshes.
func (g graph) orders() (orders [][]int) {
	const tries = 4
	for i := range tries {
		far := g.walk(i*len(g.ids)/tries, false)[len(g.ids)-1]
		for _, deep := range []bool{false, true} {
			order := g.walk(far, deep)
			backward := slices.Clone(order)
			slices.Reverse(backward)
			orders = append(orders, order, backward)
		}
	}
	return orders
}

// walk visits every vertex, going on with the next component when one is done.
func (g graph) walk(start int, deep bool) (order []int) {
	seen := make([]bool, len(g.ids))
	for i := range seen {
		for open := []int{(start + i) % len(seen)}; len(open) > 0; {
			var v int
			if deep {
				v, open = open[len(open)-1], open[:len(open)-1]
			} else {
				v, open = open[0], open[1:]
			}
			if seen[v] {
				continue
			}
			seen[v], order = true, append(order, v)
			for _, a := range g.arcs[v] {
				open = append(open, a.to)
			}
		}
	}
	return order
}

// side is the graph of the vertices on one side.
func (g graph) side(left []bool, which bool) (s graph) {
	index := make([]int, len(left))
	for v := range left {
		if left[v] == which {
			index[v], s.ids, s.weights = len(s.ids), append(s.ids, g.ids[v]), append(s.weights, g.weights[v])
		}
	}
	s.arcs = make([][]arc, len(s.ids))
	for v, arcs := range g.arcs {
		for _, a := range arcs {
			if left[v] == which && left[a.to] == which {
				s.arcs[index[v]] = append(s.arcs[index[v]], arc{index[a.to], a.cost})
			}
		}
	}
	return s
}

// score ranks halvings: balance first, as far as it is beyond the slack.
type score struct {
	excess float64
	cut    int
	miss   float64
}

func (s score) better(than score) bool {
	return cmp.Or(cmp.Compare(s.excess, than.excess), cmp.Compare(s.cut, than.cut), cmp.Compare(s.miss, than.miss)) < 0
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
