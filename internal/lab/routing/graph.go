// Package routing works out what follows from a lab's links: faces, routes,
// how events change them, and the static facts that schemes may plan with.
package routing

import (
	"cmp"
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/topology"
	"github.com/ndnlab/ndnlab/node"
)

// graph is a lab's links by router, and which of them work at some moment.
type graph struct {
	first   []int32     // router i has arcs[first[i]:first[i+1]]
	arcs    []arc       // a router's are in order of neighbour, which is how ties break
	down    []bool      // by link
	stopped []bool      // by router
	faces   []node.Face // faces[i] is i, so that a single next hop needs no slice of its own
}

type arc struct {
	to, link int32
	face     node.Face
	cost     float64
}

// newGraph is the lab before any event. A router's faces are numbered in the order of its links.
func newGraph(lab *plan.Lab) *graph {
	n := len(lab.Routers)
	g := &graph{first: make([]int32, n+1), arcs: make([]arc, 2*len(lab.Links)), down: make([]bool, len(lab.Links)), stopped: make([]bool, n)}
	for _, l := range lab.Links {
		g.first[l.From+1]++
		g.first[l.To+1]++
	}
	for face := range slices.Max(g.first) {
		g.faces = append(g.faces, node.Face(face))
	}
	for i := range n {
		g.first[i+1] += g.first[i]
	}
	used := make([]int32, n)
	for i, l := range lab.Links {
		g.down[i] = l.Shape.Down
		for _, end := range [][2]int{{l.From, l.To}, {l.To, l.From}} {
			g.from(end[0])[used[end[0]]] = arc{int32(end[1]), int32(i), node.Face(used[end[0]]), l.Cost}
			used[end[0]]++
		}
	}
	for i := range n {
		slices.SortFunc(g.from(i), func(a, b arc) int { return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.link, b.link)) })
	}
	return g
}

func (g *graph) routers() int { return len(g.stopped) }

func (g *graph) from(router int) []arc { return g.arcs[g.first[router]:g.first[router+1]] }

// apply reports whether the event changes which links and routers work.
func (g *graph) apply(e plan.Event) (changed bool) {
	if l := e.Link; l != nil && g.down[l.Link] != l.Shape.Down {
		g.down[l.Link], changed = l.Shape.Down, true
	}
	if r := e.Router; r != nil && g.stopped[r.Router] != r.Stopped {
		g.stopped[r.Router], changed = r.Stopped, true
	}
	return changed
}

// Parts gives two routers the same number if there is a path between them,
// over links that are up at the start or that an event brings up.
func Parts(lab *plan.Lab) []int {
	g := topology.Graph{Nodes: make([]topology.Node, len(lab.Routers))}
	add := func(l plan.Link, shape plan.Shape) {
		if !shape.Down {
			g.Links = append(g.Links, topology.Link{From: l.From, To: l.To})
		}
	}
	for _, l := range lab.Links {
		add(l, l.Shape)
	}
	for _, e := range lab.Events {
		if e.Link != nil {
			add(lab.Links[e.Link.Link], e.Link.Shape)
		}
	}
	return g.Parts()
}

func neighbor(lab *plan.Lab, a arc) node.Neighbor {
	shape := lab.Links[a.link].Shape
	return node.Neighbor{ID: int(a.to), CacheSize: lab.Routers[a.to].Cache.Size, Delay: shape.Delay + shape.Jitter}
}
