package placement

import (
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// absent keeps only what certain neighbours lack, and evicts first what they
// hold. The neighbour that Data comes from says in the tag whether it holds
// it, since no digest can be that recent.
type absent struct {
	kit.Digests
	router  node.Router
	matters func(f node.Face, name ndn.Name) bool
	doubles []ndn.Key // cached here and, when last heard, at such a neighbour
	stale   bool      // a digest has come since doubles was made
}

func newAbsent(r node.Router, matters func(node.Face, ndn.Name) bool) *absent {
	p := &absent{router: r, matters: matters}
	recount := p.findDoubles
	p.Start(r, r.Params().Duration("period"), 1, func(*kit.Digest) {
		// Neighbours' digests come in bursts, and one pass over the cache serves them all.
		if !p.stale {
			p.stale = true
			r.After(r.Params().Duration("period")/10, recount)
		}
	})
	return p
}

func (p *absent) findDoubles() {
	p.doubles, p.stale = p.doubles[:0], false
	for c := range p.router.Cache().Chunks() {
		if p.held(c.Name, c.Key, node.Local) {
			p.doubles = append(p.doubles, c.Key)
		}
	}
}

func (p *absent) held(name ndn.Name, key ndn.Key, except node.Face) bool {
	for s := range p.Holders(key) {
		if s.Face != except && p.matters(s.Face, name) {
			return true
		}
	}
	return false
}

// sign puts in the tag the hop count that the next router will see.
func (*absent) sign(d node.Data) { d.Tag().Set(0, float64(d.Hops()+1)) }

func (p *absent) OnServe(_ node.Interest, d node.Data) {
	if !d.FromOrigin() {
		p.sign(d)
	}
}

func (p *absent) Keep(d node.Data) bool {
	signed := d.Tag().Len() > 0 && int(d.Tag().At(0)) == d.Hops()
	if signed && p.matters(d.From(), d.Name()) || p.held(d.Name(), d.Key(), d.From()) {
		return false
	}
	for len(p.doubles) > 0 {
		if room := node.RoomOf(p.router); room.Used+room.Takes(node.SizeOf(d)) <= room.Limit {
			break
		}
		last := len(p.doubles) - 1
		p.router.Cache().Drop(p.doubles[last])
		p.doubles = p.doubles[:last]
	}
	p.sign(d)
	return true
}
