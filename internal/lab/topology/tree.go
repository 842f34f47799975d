package topology

import (
	"fmt"
	"slices"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

var tree = Kind{
	Name: "tree", Summary: "a full tree with r1 at the root",
	Params: []Param{
		count("depth", "links from the root to a leaf", 3, 0, MaxNodes-1),
		count("fanout", "children of each inner router", 2, 1, MaxNodes-1),
	},
	build: func(s *sketch) error {
		size := 1.0
		for range s.int("depth") {
			size = size*s.params["fanout"] + 1
			if err := fits(size, 0); err != nil {
				return err
			}
		}
		parents, fanout := make([]int, int(size)), s.int("fanout")
		for i := 1; i < len(parents); i++ {
			parents[i] = (i - 1) / fanout
		}
		s.hang(parents)
		return nil
	},
}

var randomTree = Kind{
	Name: "random-tree", Summary: "a path of the given depth from r1; each further router joins a random one that leaves room below it",
	Params: []Param{nodes(50, 2), count("depth", "links from the root to the deepest leaf", 8, 1, MaxNodes-1)},
	build: func(s *sketch) error {
		n, depth := s.int("nodes"), s.int("depth")
		if depth >= n {
			return &problem.Error{
				Cause:  fmt.Sprintf("a tree of %d nodes cannot have depth %d", n, depth),
				Remedy: fmt.Sprintf("give a depth of at most %d, or at least %d nodes", n-1, depth+1),
			}
		}
		parents, levels, open := make([]int, n), make([]int, n), []int{0}
		for i := 1; i < n; i++ {
			if parents[i] = i - 1; i > depth {
				parents[i] = open[s.rand.IntN(len(open))]
			}
			if levels[i] = levels[parents[i]] + 1; levels[i] < depth {
				open = append(open, i)
			}
		}
		s.hang(parents)
		return nil
	},
}

// hang makes the tree in which each node but the first has an earlier one as
// its parent, and places each above the middle of its leaves.
func (s *sketch) hang(parents []int) {
	n := len(parents)
	widths, levels, left, used := make([]int, n), make([]int, n), make([]int, n), make([]int, n)
	for i := n - 1; i > 0; i-- {
		widths[i] = max(widths[i], 1)
		widths[parents[i]] += widths[i]
	}
	for i := 1; i < n; i++ {
		p := parents[i]
		levels[i], left[i] = levels[p]+1, left[p]+used[p]
		used[p] += widths[i]
		s.join(p, i)
	}
	drop := max(1, float64(widths[0])/float64(2*max(1, slices.Max(levels))))
	for i := range n {
		s.add(float64(left[i])+float64(widths[i])/2, -drop*float64(levels[i]))
	}
}
