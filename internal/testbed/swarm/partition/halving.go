package partition

import "math"

// halving puts each vertex on the left or the right.
type halving struct {
	graph
	left       []bool
	gain       []int   // by how much moving a vertex would lessen the cut
	over       float64 // the left's weight, less its aim
	cut        int
	tolerance  float64
	passesLeft int
}

// newHalving fills the left from the start of an order.
func newHalving(g graph, order []int, aim, tolerance float64) *halving {
	h := &halving{graph: g, left: make([]bool, len(order)), gain: make([]int, len(order)), over: -aim, tolerance: tolerance, passesLeft: 10}
	for v, arcs := range g.arcs {
		for _, a := range arcs {
			h.gain[v] -= a.cost
		}
	}
	for _, v := range order {
		if h.over+g.weights[v]/2 < 0 {
			h.move(v)
		}
	}
	return h
}

func (h *halving) score() score {
	// Rounded, or the sums' own errors would count as improvements.
	miss := float64(float32(math.Abs(h.over)))
	return score{max(miss-h.tolerance, 0), h.cut, miss}
}

func (h *halving) move(v int) {
	if h.left[v] = !h.left[v]; h.left[v] {
		h.over += h.weights[v]
	} else {
		h.over -= h.weights[v]
	}
	h.cut, h.gain[v] = h.cut-h.gain[v], -h.gain[v]
	for _, a := range h.arcs[v] {
		if h.left[a.to] == h.left[v] {
			h.gain[a.to] -= 2 * a.cost
		} else {
			h.gain[a.to] += 2 * a.cost
		}
	}
}

// improve is one pass of Fiduccia and Mattheyses: each vertex may move once,
// the most gainful first and also at a loss, and the best state on the way is kept.
func (h *halving) improve() bool {
	const patience = 300 // moves without a better state
	var (
		queues   = map[bool]*candidates{true: {}, false: {}}
		moved    = make([]bool, len(h.left))
		moves    []int
		best     = h.score()
		keep     = 0
		offer    = func(v int) { queues[h.left[v]].push(v, h.gain[v]) }
		outdated = func(v, gain int) bool { return moved[v] || gain != h.gain[v] }
	)
	for v := range h.left {
		offer(v)
	}
	for len(moves)-keep < patience {
		v := queues[h.over > 0].first(outdated)
		if other := queues[h.over <= 0].first(outdated); other >= 0 && math.Abs(h.over)+h.weights[other] <= h.tolerance && (v < 0 || h.gain[other] > h.gain[v]) {
			v = other
		}
		if v < 0 {
			break
		}
		h.move(v)
		moved[v], moves = true, append(moves, v)
		for _, a := range h.arcs[v] {
			offer(a.to)
		}
		if h.score().better(best) {
			best, keep = h.score(), len(moves)
		}
	}
	for _, v := range moves[keep:] {
		h.move(v)
	}
	h.passesLeft--
	return keep > 0 && h.passesLeft > 0
}

// candidates holds vertices by gain. Of equals the latest comes first, so that a move's neighbours follow it.
type candidates struct {
	byGain map[int][]int
	top    int
	size   int
}

func (c *candidates) push(v, gain int) {
	if c.byGain == nil {
		c.byGain = map[int][]int{}
	}
	if c.size == 0 || gain > c.top {
		c.top = gain
	}
	c.byGain[gain] = append(c.byGain[gain], v)
	c.size++
}

// first drops outdated entries, and returns the best vertex, or -1.
func (c *candidates) first(outdated func(v, gain int) bool) int {
	for c.size > 0 {
		stack := c.byGain[c.top]
		if len(stack) == 0 {
			c.top--
			continue
		}
		if v := stack[len(stack)-1]; !outdated(v, c.top) {
			return v
		}
		c.byGain[c.top] = stack[:len(stack)-1]
		c.size--
	}
	return -1
}
