package forwarder

import (
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// match lists the entries that Data satisfies. Applications and foreign
// forwarders know of no lanes, so theirs is for any.
func (r *Router) match(from node.Face, p *wire.Packet) {
	r.matches = r.matches[:0]
	if r.matchKey(from, p, p.Key); r.pit.prefixes > 0 {
		r.matchPrefixes(from, p)
	}
}

func (r *Router) matchPrefixes(from node.Face, p *wire.Packet) {
	for prefix := range wire.Prefixes(p.Name) {
		r.matchKey(from, p, prefix.Key())
	}
}

func (r *Router) matchKey(from node.Face, p *wire.Packet, key ndn.Key) {
	t := r.pit
	for slot := t.index.Find(key); slot != slots.None; slot = t.index.FindNext(slot) {
		e := t.entries[slot]
		// A detour that was given up may still bring the Data first.
		inLane := p.Lane == e.outLane || !r.isLink(from) || p.Lane.IsDetour() && e.search != nil && p.Lane == e.search.lane
		if inLane && wire.Satisfies(p.Name, p.Wire, e.name, e.flags) {
			r.matches = append(r.matches, e)
		}
	}
}

// lookup returns the slot of a cached chunk that answers an Interest, or None.
func (r *Router) lookup(p *wire.Packet) int {
	s := &r.store
	if slot := s.index.Find(p.Key); slot != slots.None && r.answers(slot, p) {
		return slot
	}
	if !p.Has(wire.CanBePrefix) || p.Has(wire.HasDigest) {
		return slots.None
	}
	if s.ordered == nil {
		s.ordered = newOrdered(s)
	}
	return s.ordered.first(r.now, p.Name, p.Has(wire.MustBeFresh))
}

func (r *Router) answers(slot int, p *wire.Packet) bool {
	s := &r.store
	return (!p.Has(wire.MustBeFresh) || s.fresh(slot, r.now)) && wire.Satisfies(s.name(slot), s.extension(slot).encoding, p.Name, p.Flags)
}
