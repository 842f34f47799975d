package kit

import (
	"cmp"
	"slices"

	"github.com/ndnlab/ndnlab/node"
)

// RouteTree is the default routes to one origin, for a [node.Scheme]'s Plan.
// Its slices are indexed by router, apart from Upward.
type RouteTree struct {
	Origin int
	Next   []node.Face
	Parent []int // -1 at the origin, and where it cannot be reached
	Hops   []int // -1 where it cannot be reached
	Upward []int // the routers, each before its parent
}

// NewRouteTree returns the tree of the routes to origin.
func NewRouteTree(n node.Network, origin int) *RouteTree {
	t := &RouteTree{Origin: origin}
	for router, path := range n.Toward(origin) {
		parent := -1
		if path.Next != node.Local {
			parent = n.Neighbors(router)[path.Next].ID
		}
		t.Next, t.Parent = append(t.Next, path.Next), append(t.Parent, parent)
		t.Hops, t.Upward = append(t.Hops, path.Hops), append(t.Upward, router)
	}
	slices.SortStableFunc(t.Upward, func(a, b int) int { return cmp.Compare(t.Hops[b], t.Hops[a]) })
	return t
}
