package forwarder

import (
	"slices"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

func (r *Router) onData(from node.Face, p *wire.Packet) {
	if r.match(from, p); len(r.matches) == 0 {
		r.count.Unsolicited++
		if p.Lane.IsDetour() {
			r.countOverhead(p)
		}
		return
	}
	view := &r.data
	first := r.matches[0]
	view.show(from, p, first.catalog)
	for _, e := range r.matches {
		if r.hooks.answer != nil && p.Lane == e.outLane && slices.Contains(e.awaited, from) {
			tell(r, r.hooks.answer, e, from, node.AnswerHook.OnAnswer)
		}
		in := e.in
		for i := range in {
			// Only in a group does the face that answers wait for the same name.
			if r.now < in[i].expires && (in[i].face != from || first.catalog >= 0 || in[i].lane != wire.Open) {
				view.waiting = append(view.waiting, &in[i])
			}
		}
	}
	if len(view.waiting) > 0 {
		r.pass(view, first.takesPart, first.flags&wire.MustBeFresh != 0)
	}
	for _, e := range r.matches {
		r.removeEntry(e)
	}
}

// pass shows Data to the schemes and sends it to those who wait. Data that
// had to be fresh renews a stale copy, which would otherwise hold its place in vain.
func (r *Router) pass(view *dataView, part, renews bool) {
	p := view.packet
	if part {
		r.running = r.placement.scheme
		keep := r.placement.impl.Keep(view)
		r.running = nil
		if (keep || renews && r.store.index.Find(p.Key) != slots.None) && !p.Has(wire.NoCache) {
			r.insert(p, view.catalog)
		}
	}
	for _, h := range r.hooks.data {
		if h.hears(part, r.store.class(view.catalog)) {
			r.running = h.scheme
			h.impl.OnData(view)
			r.running = nil
		}
	}
	if part {
		p.Caches++
	}
	token, flags := p.Token, p.Flags
	for _, rec := range view.waiting {
		p.Flags = flags | rec.flags&wire.Aggregated
		rec.address(p)
		r.Env.Send(rec.face, p)
	}
	p.Token = token
}
