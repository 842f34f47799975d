package sharing

import "github.com/ndnlab/ndnlab/node"

var weightedKind = kind{
	node.Scheme{
		Name:   "weighted",
		Doc:    "a full cache evicts from the catalog with the greatest use/weight; a share that is not used is lent",
		Source: survey,
	},
	func(weights []float64, _ int, _ node.Params) Policy { return weighted(fractions(weights)) },
}

// weighted holds each class's share.
type weighted []float64

func (w weighted) Room(class int, use []int, full bool) (int, bool) {
	if !full {
		return -1, true
	}
	// Of equals the arriving class pays, or the shares would swing by a chunk.
	victim := class
	for c, n := range use {
		if n > 0 && (use[victim] == 0 || float64(n)/w[c] > float64(use[victim])/w[victim]*(1+1e-12)) {
			victim = c
		}
	}
	if use[victim] == 0 {
		return -1, false
	}
	return victim, true
}

func (weighted) Observe(int, bool) {}
