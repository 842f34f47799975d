package forwarding

import (
	"github.com/ndnlab/ndnlab/internal/detour"
	"github.com/ndnlab/ndnlab/internal/digest"
	"github.com/ndnlab/ndnlab/node"
)

func init() {
	node.RegisterForwarding(node.Scheme{
		Name:   "index",
		Doc:    "neighbours exchange digests of what they hold; a miss goes to the nearest that lists the chunk",
		Source: "Zhang et al. 2014 (survey), section 2.5, on CONIC",
		Params: []node.Param{digest.Period, detour.Timeout},
	}, func(r node.Router) node.Forwarding {
		p := &index{neighbors: r.Neighbors(), send: detour.New(r)}
		p.Start(r, 1, nil)
		return p
	})
}

type index struct {
	digest.Exchange
	neighbors []node.Neighbor
	send      detour.Sender
}

func (p *index) Forward(m node.Miss) node.Step {
	if m.OnDetour() {
		return node.Step{}
	}
	best := node.Local
	for s := range p.Holders(m.Key()) {
		if detour.Open(m, s.Face) && (best == node.Local || p.neighbors[s.Face].Delay < p.neighbors[best].Delay) {
			best = s.Face
		}
	}
	if best == node.Local {
		return node.Step{}
	}
	return p.send.Toward(m, best)
}
