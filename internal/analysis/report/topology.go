package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/figure"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
)

// Beyond these, a drawing is a blot.
const (
	mostRouters = 1200
	mostLinks   = 4000
)

func topologyDrawing(run shown, name string, highest float64) drawing {
	caption := "Routers are shaded by their own hit ratio, and links are thicker the more they carried."
	if run.name != "" {
		caption = run.name + ". " + caption
	}
	net := figure.Network{ValueLabel: "Hit ratio at the router", Most: highest}
	index := map[string]int{}
	var given []*figure.XY
	for _, n := range drawnRouters(run.Run) {
		node := figure.Node{Name: n.Name, Value: n.HitRatio, Origin: n.Origin}
		if n.Hits+n.Misses == 0 || n.CacheSize == 0 && n.Hits == 0 {
			node.Value = math.NaN()
		}
		index[n.Name] = len(net.Nodes)
		net.Nodes, given = append(net.Nodes, node), append(given, (*figure.XY)(n.Position))
	}
	var links [][2]int
	for _, l := range pointers(run.Links) {
		from, hasFrom := index[l.From]
		to, hasTo := index[l.To]
		if hasFrom && hasTo {
			net.Edges, links = append(net.Edges, figure.Edge{From: from, To: to, Weight: float64(l.Bytes)}), append(links, [2]int{from, to})
		}
	}
	root := max(slices.IndexFunc(net.Nodes, func(n figure.Node) bool { return n.Origin }), 0)
	for i, at := range figure.Layout(given, links, root) {
		net.Nodes[i].At = at
	}
	if len(net.Nodes) < len(run.Nodes) {
		caption += fmt.Sprintf(" Only the %s routers nearest to an origin are drawn, of %s.", grouped(len(net.Nodes)), grouped(len(run.Nodes)))
	}
	if len(net.Edges) > mostLinks {
		slices.SortStableFunc(net.Edges, func(a, b figure.Edge) int { return cmp.Compare(b.Weight, a.Weight) })
		net.Edges = net.Edges[:mostLinks]
		caption += fmt.Sprintf(" Only the %s busiest links are drawn.", grouped(mostLinks))
	}
	return drawing{name, caption, figure.Graph(net)}
}

// drawnRouters is all of them, or in a large lab as many whole rings around the first origin as fit.
func drawnRouters(run *result.Run) []*result.Node {
	all := pointers(run.Nodes)
	if len(all) <= mostRouters {
		return all
	}
	unseen := make(map[string]*result.Node, len(all))
	for _, n := range all {
		unseen[n.Name] = n
	}
	neighbours := make(map[string][]string, len(all))
	for _, l := range pointers(run.Links) {
		neighbours[l.From], neighbours[l.To] = append(neighbours[l.From], l.To), append(neighbours[l.To], l.From)
	}
	var drawn []*result.Node
	ring := []*result.Node{all[max(slices.IndexFunc(all, func(n *result.Node) bool { return n.Origin }), 0)]}
	delete(unseen, ring[0].Name)
	for len(ring) > 0 && len(drawn)+len(ring) <= mostRouters {
		inner := ring
		drawn, ring = append(drawn, ring...), nil
		for _, n := range inner {
			for _, name := range neighbours[n.Name] {
				if next := unseen[name]; next != nil {
					ring = append(ring, next)
					delete(unseen, name)
				}
			}
		}
	}
	// The first ring of a star alone may be too large.
	if few := mostRouters / 6; len(drawn) < few {
		drawn = append(drawn, ring[:min(len(ring), few-len(drawn))]...)
	}
	return drawn
}
