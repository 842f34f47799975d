package sharing

import "github.com/ndnlab/ndnlab/node"

var priorityKind = kind{
	node.Scheme{
		Name:   "priority",
		Doc:    "a chunk evicts from the catalog of lowest weight in the cache, and never from one of higher weight than its own",
		Source: survey,
	},
	func(weights []float64, _ int, _ node.Params) Policy { return &priority{rank: weights} },
}

type priority struct {
	rank []float64
	// turn grows for each class by its use, so that equals are evicted from in
	// proportion to what they hold, as if they were one class.
	turn []int
}

func (p *priority) Room(class int, use []int, full bool) (int, bool) {
	if !full {
		return -1, true
	}
	lowest := p.rank[class]
	for c, n := range use {
		if n > 0 {
			lowest = min(lowest, p.rank[c])
		}
	}
	if p.turn == nil {
		p.turn = make([]int, len(use))
	}
	victim, held := -1, 0
	for c, n := range use {
		if n > 0 && p.rank[c] == lowest {
			p.turn[c] += n
			held += n
			if victim < 0 || p.turn[c] > p.turn[victim] {
				victim = c
			}
		}
	}
	if victim < 0 {
		return -1, false
	}
	p.turn[victim] -= held
	return victim, true
}

func (*priority) Observe(int, bool) {}
