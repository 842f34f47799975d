package forwarder

// Interests wait on each other only within a lane, and only in one direction:
//
//	Open    waits on Open nearer the origin, on a detour, or on Direct
//	detour  waits on itself, further along a path that has no loop, or on Direct
//	Direct  waits on Direct nearer the origin
//
// So no circle of waiting can form, whatever a forwarding scheme chooses, and
// an Interest may pass a router once in each lane without being taken for a loop.

import (
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

// search is an entry's state while its Interest is on detours.
type search struct {
	lane     wire.Lane   // Open while there is no search
	interest wire.Packet // to send on after a dead end
	from     node.Face
	below    uint32
	tried    []node.Face
	// Only the router that started the detour gives up on it: at deadline for
	// the present one, at giveUp for all.
	deadline, giveUp time.Duration
}

func (s *search) end() {
	if s != nil {
		s.lane, s.tried, s.deadline = wire.Open, s.tried[:0], plan.Never
	}
}

func (r *Router) detour(e *entry, p *wire.Packet, step node.Step) {
	if e.search == nil {
		e.search = &search{deadline: plan.Never}
	}
	s := e.search
	if s.lane == wire.Open {
		s.interest.CopyFrom(p)
		s.from, s.below, s.giveUp = r.interest.from, r.interest.below, r.now+p.Lifetime/4
		for s.lane = e.lane; !s.lane.IsDetour(); {
			s.lane = wire.Lane(r.rng.Uint64())
		}
		r.remember(detourMark(p.Key, s.lane))
	}
	// A face that was tried would return it again, perhaps without time passing.
	e.awaited = e.awaited[:0]
	for _, f := range step.Faces {
		if !slices.Contains(s.tried, f) && !slices.Contains(e.awaited, f) {
			e.awaited = append(e.awaited, f)
		}
	}
	switch spent := len(e.awaited) == 0; {
	case spent && e.lane.IsDetour():
		r.refuse(e, p, wire.NoRoute)
		return
	case e.lane.IsDetour():
	case spent || r.now >= s.giveUp:
		r.direct(e, p)
		return
	case step.Wait > 0:
		s.deadline = r.now + min(step.Wait, s.giveUp-r.now)
	default:
		s.deadline = s.giveUp
	}
	e.sent, e.outLane, e.outNonce = r.now, s.lane, p.Nonce
	r.pit.schedule(e)

	header := p.Header
	for _, f := range e.awaited {
		if p.Flags &^= wire.PastOrigin; step.PastOrigin {
			p.Flags |= wire.PastOrigin
		}
		if p.Lane = s.lane; !slices.Contains(r.interest.route.NextHops, f) {
			p.Flags |= wire.OffPath
		}
		r.countOverhead(p)
		r.Env.Send(f, p)
		p.Header = header
	}
}

// resume takes up the Interest of an entry whose detours are over for now.
func (r *Router) resume(e *entry) *wire.Packet {
	s := e.search
	s.deadline = plan.Never
	r.interest.show(s.from, &s.interest, r.fib.lookup(e.name))
	r.interest.below, r.interest.tried = s.below, s.tried
	return &s.interest
}

// direct moves an entry into the Direct lane, where it may join a pending one.
func (r *Router) direct(e *entry, p *wire.Packet) {
	// With its own nonce it is no duplicate of what its detours turned into.
	p.Lane, p.Nonce = wire.Direct, uint32(r.rng.Uint64())
	p.Flags &^= wire.PastOrigin
	hops, into := r.interest.route.NextHops, r.pit.find(p)
	if into == nil {
		e.lane = wire.Direct
		r.onward(e, p, hops, node.Local)
		return
	}
	forward := r.now >= into.pendingUntil || p.Has(wire.Retry)
	// The leader goes last, so that its record is the one left in rec.
	leader := max(0, slices.IndexFunc(e.in, func(rec inRecord) bool { return rec.flags&wire.Aggregated == 0 }))
	e.in[leader], e.in[len(e.in)-1] = e.in[len(e.in)-1], e.in[leader]
	var rec *inRecord
	var again bool
	for i := range e.in {
		e.in[i].flags |= wire.Aggregated
		rec, again = r.pit.place(r.now, into, e.in[i].face, e.in[i].lane)
		rec.downstream = e.in[i].downstream
		r.pit.keep(into, rec, e.in[i].token, e.in[i].tags)
	}
	if forward || again {
		r.lead(into, rec)
		r.onward(into, p, hops, node.Local)
	} else {
		r.count.Aggregated++
		r.pit.schedule(into)
	}
	r.removeEntry(e)
}
