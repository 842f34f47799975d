package figure

import (
	"math"
	"slices"
)

// A tree with more leaves or levels than these does not fit in rows.
const (
	rowLeaves = 20
	rowLevels = 12
)

func (g graph) treeLayout(root int) []XY {
	depth := g.unvisited()
	order := g.search(root, depth, len(g))
	levels := depth[order[len(order)-1]]

	// Each node gets a stretch as wide as the leaves below it, and stands at its middle.
	leaves := make([]float64, len(g))
	for _, n := range slices.Backward(order) {
		for _, child := range g[n] {
			if depth[child] > depth[n] {
				leaves[n] += leaves[child]
			}
		}
		leaves[n] = max(leaves[n], 1)
	}
	start := make([]float64, len(g))
	for _, n := range order {
		next := start[n]
		for _, child := range g[n] {
			if depth[child] > depth[n] {
				start[child] = next
				next += leaves[child]
			}
		}
	}

	width := leaves[root]
	if width > 1 && levels > rowLevels {
		return g.stressLayout(root)
	}
	at := make([]XY, len(g))
	for n := range at {
		across, down := (start[n]+leaves[n]/2)/width, float64(depth[n])
		switch {
		case width == 1:
			at[n] = snake(depth[n], len(g))
		case width <= rowLeaves:
			at[n] = XY{across, -down * min(0.6/float64(levels), 0.2)}
		default:
			sin, cos := math.Sincos(2 * math.Pi * across)
			at[n] = XY{down * sin, down * cos}
		}
	}
	return at
}

// snake folds a path of n nodes into rows.
func snake(i, n int) XY {
	columns := max(12, int(math.Sqrt(2*float64(n))))
	row, column := i/columns, i%columns
	if row%2 == 1 {
		column = columns - 1 - column
	}
	return XY{float64(column), -float64(row)}
}
