// Package routetree gives the default routes to one origin as a tree.
package routetree

import (
	"cmp"
	"slices"

	"github.com/ndnlab/ndnlab/node"
)

// Tree is indexed by router, apart from Upward.
type Tree struct {
	Origin int
	Next   []node.Face
	Parent []int // -1 at the origin, and where it cannot be reached
	Hops   []int // -1 where it cannot be reached
	Upward []int // the routers, each before its parent
}

// New returns the tree of the routes to origin.
func New(n node.Network, origin int) *Tree {
	t := &Tree{Origin: origin}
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
