package routing

import "math"

// core is the routers that are left when the hanging trees are gone, numbered afresh.
type core struct {
	routers []int
	weights []float64
	first   []int32
	arcs    []int32
	visits  []visit
	order   []int32
}

// visit is what one search knows of a router. The number of shortest paths to
// it is paths·2^scale: in a large grid it overflows a float64.
type visit struct {
	hops, scale int32
	paths       float64
	beyond      float64 // the routers that are reached through it
}

func newCore(neighbors [][]int32, weights []float64) *core {
	c := &core{first: []int32{0}}
	index := make([]int32, len(neighbors))
	for i, w := range weights {
		if w > 0 {
			index[i] = int32(len(c.routers))
			c.routers, c.weights = append(c.routers, i), append(c.weights, w)
		}
	}
	for _, router := range c.routers {
		for _, next := range neighbors[router] {
			if weights[next] > 0 {
				c.arcs = append(c.arcs, index[next])
			}
		}
		c.first = append(c.first, int32(len(c.arcs)))
	}
	c.visits = make([]visit, len(c.routers))
	return c
}

// accumulate is one round of Brandes' algorithm: it adds the paths from source to values.
func (c *core) accumulate(source int32, weight float64, values []float64) {
	visits, order := c.visits, append(c.order[:0], source)
	visits[source] = visit{hops: 1, paths: 1}
	for i := 0; i < len(order); i++ {
		v := &visits[order[i]]
		if v.paths > 0x1p500 {
			v.paths, v.scale = v.paths*0x1p-500, v.scale+500
		}
		for _, next := range c.arcs[c.first[order[i]]:c.first[order[i]+1]] {
			switch w := &visits[next]; {
			case w.hops == 0:
				*w = visit{hops: v.hops + 1, scale: v.scale, paths: v.paths}
				order = append(order, next)
			case w.hops > v.hops:
				scale := max(v.scale, w.scale)
				w.paths, w.scale = v.pathsAt(scale)+w.pathsAt(scale), scale
			}
		}
	}
	for i := len(order) - 1; i > 0; i-- {
		at := order[i]
		w := &visits[at]
		each := (c.weights[at] + w.beyond) / w.paths
		for _, previous := range c.arcs[c.first[at]:c.first[at+1]] {
			if v := &visits[previous]; v.hops < w.hops {
				v.beyond += v.pathsAt(w.scale) * each
			}
		}
		values[c.routers[at]] += weight * w.beyond / 2 // each pair is met from both ends
	}
	for _, at := range order {
		visits[at].hops = 0
	}
	c.order = order
}

func (v *visit) pathsAt(scale int32) float64 {
	if scale == v.scale {
		return v.paths
	}
	return math.Ldexp(v.paths, int(v.scale-scale))
}
