package routing

import (
	"math"
	"slices"

	"github.com/ndnlab/ndnlab/node"
)

// tolerance is the share by which two costs may differ and be equal: 0.1+0.2 costs the same as 0.3.
const tolerance = 1e-9

// paths is every router's cheapest way to the nearest of some targets.
type paths struct {
	*graph
	cost    []float64
	order   []int32 // the routers that have a way, nearest first
	rank    []int32 // a router's place in order, from 1; 0 without a way
	targets int32   // how many of order are targets
}

// search is Dijkstra's algorithm. A stopped router carries nothing, but gets a
// way of its own for when it restarts.
func (g *graph) search(targets ...int) *paths {
	n := g.routers()
	p := &paths{graph: g, cost: make([]float64, n), order: make([]int32, 0, n), rank: make([]int32, n)}
	for i := range p.cost {
		p.cost[i] = math.Inf(1)
	}
	var open frontier
	for _, t := range targets {
		if p.cost[t] != 0 {
			p.cost[t] = 0
			p.targets++
			open.push(reached{0, int32(t)})
		}
	}
	for len(open) > 0 {
		r := open.pop()
		if p.rank[r.router] != 0 {
			continue
		}
		p.order = append(p.order, r.router)
		p.rank[r.router] = int32(len(p.order))
		if g.stopped[r.router] {
			continue
		}
		for _, a := range g.from(int(r.router)) {
			if cost := r.cost + a.cost; cost < p.cost[a.to] && !g.down[a.link] {
				p.cost[a.to] = cost
				open.push(reached{cost, a.to})
			}
		}
	}
	return p
}

// leads reports whether a is a first step of a cheapest path from router.
// Steps only go to a lower rank, so the tolerance cannot make a loop.
func (p *paths) leads(router int, a arc) bool {
	return p.rank[router] > p.targets && p.rank[a.to] != 0 && p.rank[a.to] < p.rank[router] &&
		!p.down[a.link] && !p.stopped[a.to] && p.cost[a.to]+a.cost <= p.cost[router]*(1+tolerance)
}

// nextHops returns, for each router, the faces that lead to a target, the lowest neighbour's first.
func (p *paths) nextHops() [][]node.Face {
	all := make([][]node.Face, p.routers())
	var faces []node.Face
	for router := range all {
		faces = faces[:0]
		for _, a := range p.from(router) {
			if p.leads(router, a) {
				faces = append(faces, a.face)
			}
		}
		if len(faces) == 1 {
			all[router] = slices.Clip(p.faces[faces[0] : faces[0]+1])
		} else if len(faces) > 1 {
			all[router] = slices.Clip(slices.Clone(faces))
		}
	}
	return all
}

// defaults follows each router's first next hop.
func (p *paths) defaults() []node.Path {
	all := make([]node.Path, p.routers())
	for i := range all {
		all[i] = node.Path{Next: node.Local, Hops: -1}
	}
	for _, router := range p.order {
		all[router].Hops = 0
		for _, a := range p.from(int(router)) {
			if p.leads(int(router), a) {
				all[router] = node.Path{Next: a.face, Hops: all[a.to].Hops + 1}
				break
			}
		}
	}
	return all
}

type reached struct {
	cost   float64
	router int32
}

// frontier is a binary heap, cheapest first. container/heap would allocate for each entry.
type frontier []reached

func (f *frontier) push(r reached) {
	*f = append(*f, r)
	h, i := *f, len(*f)-1
	for ; i > 0 && r.cost < h[(i-1)/2].cost; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = r
}

func (f *frontier) pop() reached {
	h, n := *f, len(*f)-1
	top, last, i := h[0], h[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h[child+1].cost < h[child].cost {
			child++
		}
		if last.cost <= h[child].cost {
			break
		}
		h[i] = h[child]
	}
	h[i], *f = last, h[:n]
	return top
}
