package forwarder

import (
	"fmt"
	"slices"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

// steer sends an entry's Interest, which r.interest shows, where the
// forwarding scheme wants it.
func (r *Router) steer(e *entry, p *wire.Packet) {
	view := &r.interest
	if p.Has(wire.HasHopLimit) && p.HopLimit == 0 && !view.route.App {
		r.refuse(e, p, wire.NoRoute)
		return
	}
	if view.route.Multicast && !p.Lane.IsDetour() || view.route.App && p.Has(wire.HasHopLimit) && p.HopLimit == 0 {
		r.spread(e, p)
		return
	}
	if r.plainly && p.Lane == wire.Open {
		r.onward(e, p, view.route.NextHops, view.from)
		return
	}
	var step node.Step
	if p.Lane != wire.Direct && !view.route.App {
		r.running = r.forwarding.scheme
		step = r.forwarding.impl.Forward(view)
		if len(step.Faces) > 0 {
			r.check(step)
		}
		r.running = nil
	}
	switch {
	case step.Way == node.Detour && len(step.Faces) > 0:
		r.detour(e, p, step)
	case step.Way == node.Direct || p.Lane.IsDetour() && view.route.App:
		r.direct(e, p)
	case p.Lane.IsDetour():
		r.refuse(e, p, wire.NoRoute)
	case len(step.Faces) > 0 && step.Faces[0] != view.from:
		r.onward(e, p, step.Faces, view.from)
	default:
		r.onward(e, p, view.route.NextHops, view.from)
	}
}

// check holds a scheme to the rules that keep the PIT free of deadlocks.
func (r *Router) check(step node.Step) {
	for _, f := range step.Faces {
		if step.Way == node.Detour && !r.isLink(f) {
			panic(fmt.Sprintf("Forward chose face %d, which is not a link", f))
		}
		if step.Way == node.Onward && !slices.Contains(r.interest.route.NextHops, f) {
			panic(fmt.Sprintf("Forward chose face %d to go Onward, which is not a next hop; use Detour", f))
		}
	}
}

// onward sends p to the first of the faces but one.
func (r *Router) onward(e *entry, p *wire.Packet, faces []node.Face, except node.Face) {
	for _, f := range faces {
		if f == except {
			continue
		}
		e.sent, e.outLane, e.outNonce = r.now, p.Lane, p.Nonce
		e.awaited = e.awaited[:0]
		e.awaited = append(e.awaited, f)
		r.pit.schedule(e)
		r.Env.Send(f, p)
		return
	}
	r.count.NoRoute++
	r.refuse(e, p, wire.NoRoute)
}

// spread sends p to all the next hops that it may take, or for a route that is not multicast to the first.
func (r *Router) spread(e *entry, p *wire.Packet) {
	route := r.interest.route
	e.sent, e.outLane, e.outNonce, e.awaited = r.now, p.Lane, p.Nonce, e.awaited[:0]
	spent := p.Has(wire.HasHopLimit) && p.HopLimit == 0
	for _, f := range route.NextHops {
		if f != r.interest.from && (!spent || !r.isLink(f)) && (route.Multicast || len(e.awaited) == 0) {
			e.awaited = append(e.awaited, f)
			r.Env.Send(f, p)
		}
	}
	if len(e.awaited) > 0 {
		r.pit.schedule(e)
		return
	}
	r.count.NoRoute++
	r.refuse(e, p, wire.NoRoute)
}

// refuse returns an Interest to all that wait in an entry, and removes it.
func (r *Router) refuse(e *entry, p *wire.Packet, reason wire.Reason) {
	token := p.Token
	for i := range e.in {
		if rec := &e.in[i]; r.now < rec.expires {
			rec.address(p)
			r.nack(rec.face, p, reason)
		}
	}
	p.Token = token
	r.removeEntry(e)
}

// ofRequest are the flags that a reply has of the Interest that it answers.
const ofRequest = wire.Measured | wire.Prefetch

// address makes p the reply to this record. It lends p its token.
func (rec *inRecord) address(p *wire.Packet) {
	p.Lane, p.Nonce, p.Request, p.Token = rec.lane, rec.nonce, rec.request, rec.token
	p.Flags = p.Flags&^ofRequest | rec.flags&ofRequest
}

func (r *Router) onNack(from node.Face, p *wire.Packet) {
	for slot := r.pit.index.Find(p.Key); slot != slots.None; slot = r.pit.index.FindNext(slot) {
		e := r.pit.entries[slot]
		i := slices.Index(e.awaited, from)
		if i < 0 || e.outLane != p.Lane && r.isLink(from) || e.outNonce != p.Nonce {
			continue
		}
		e.awaited = slices.Delete(e.awaited, i, i+1)
		tell(r, r.hooks.nack, e, from, func(h node.NackHook, a node.Attempt) { h.OnNack(a, node.NackReason(p.Reason)) })
		if !e.outLane.IsDetour() {
			if len(e.awaited) == 0 {
				r.remember(nonceMark(p.Key, p.Nonce))
				r.refuse(e, p, p.Reason)
			}
			return
		}
		e.search.tried = append(e.search.tried, from)
		if len(e.awaited) == 0 {
			r.steer(e, r.resume(e))
		}
		return
	}
}

// onDeadline handles an entry's timer: its search is given up, or it has expired.
func (r *Router) onDeadline(e *entry) {
	r.countAs(e.flags&wire.Measured != 0)
	for _, face := range e.awaited {
		tell(r, r.hooks.timeout, e, face, node.TimeoutHook.OnTimeout)
	}
	if r.now < e.expires {
		r.direct(e, r.resume(e))
		return
	}
	r.count.Expired++
	r.strand(e)
	if !e.outLane.IsDetour() {
		r.remember(nonceMark(r.pit.index.Key(e.slot), e.outNonce))
	}
	r.removeEntry(e)
}

// tell shows schemes what became of an entry's Interest on a face.
func tell[H any](r *Router, hooks []bound[H], e *entry, face node.Face, call func(H, node.Attempt)) {
	for _, h := range hooks {
		if h.hears(e.takesPart, r.store.class(e.catalog)) {
			r.running = h.scheme
			call(h.impl, node.Attempt{Name: e.name, Key: r.pit.index.Key(e.slot), Face: face, RoundTrip: r.now - e.sent})
			r.running = nil
		}
	}
}
