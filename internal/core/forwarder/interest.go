package forwarder

import (
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

func (r *Router) onInterest(from node.Face, p *wire.Packet) {
	r.count.Interests++
	if p.Has(wire.HasHopLimit) {
		if p.HopLimit == 0 {
			return
		}
		p.HopLimit--
	}
	if !p.Has(wire.HasNonce) {
		p.Nonce, p.Flags = uint32(r.rng.Uint64()), p.Flags|wire.HasNonce
	}
	e := r.pit.find(p)
	if from != node.Local && r.loops(from, p, e) {
		r.count.Loops++
		r.nack(from, p, wire.Duplicate)
		return
	}

	route := r.fib.lookup(p.Name)
	part, class := r.takesPart(route), r.store.class(route.Catalog)
	r.interest.show(from, p, route)
	for _, h := range r.hooks.interest {
		if h.hears(part, class) {
			r.running = h.scheme
			h.impl.OnInterest(&r.interest)
			r.running = nil
		}
	}
	if route.Origin && (!p.Lane.IsDetour() || !p.Has(wire.PastOrigin)) {
		r.produce(from, p, route.Catalog)
	} else if !part || !r.serveFromCache(from, p, class) {
		r.onMiss(from, p, route, e)
	}
}

func (r *Router) loops(from node.Face, p *wire.Packet, e *entry) bool {
	if !p.Lane.IsDetour() {
		return e != nil && e.hasNonce(p.Nonce, from) ||
			r.seen != nil && r.seen.has(r.now, nonceMark(p.Key, p.Nonce))
	}
	mark := detourMark(p.Key, p.Lane)
	if e != nil || r.seen.has(r.now, mark) {
		return true
	}
	r.remember(mark)
	return false
}

func (r *Router) produce(from node.Face, p *wire.Packet, catalog int) {
	r.reply.Header, r.reply.Wire = wire.Header{}, nil
	if !r.Env.Produce(catalog, p, &r.reply) {
		r.count.NoRoute++
		r.nack(from, p, wire.NoRoute)
		return
	}
	r.count.Produced++
	r.serve(from, p, catalog)
}

func (r *Router) serveFromCache(from node.Face, p *wire.Packet, class int) bool {
	slot := r.lookup(p)
	if r.store.sharing != nil {
		r.store.sharing.Observe(class, slot != slots.None)
	}
	if slot == slots.None {
		r.count.Misses++
		return false
	}
	r.count.Hits++
	r.store.load(&r.reply, slot)
	r.touch(slot)
	r.serve(from, p, r.interest.catalog)
	return true
}

// serve answers p with r.reply.
func (r *Router) serve(to node.Face, p *wire.Packet, catalog int) {
	d := &r.reply
	d.Kind, d.Server = wire.Data, uint32(r.Plan.ID)
	d.Lane, d.Nonce, d.Request, d.Token = p.Lane, p.Nonce, p.Request, p.Token
	d.Flags |= p.Flags & (ofRequest | wire.OffPath)
	if d.Tags = append(d.Tags[:0], p.Tags...); p.Declared > 0 {
		d.CountAs(p.Declared)
	}
	for _, h := range r.hooks.serve {
		if h.hears(true, r.store.class(catalog)) {
			r.data.show(node.Local, d, catalog)
			r.running = h.scheme
			h.impl.OnServe(&r.interest, &r.data)
			r.running = nil
		}
	}
	r.Env.Send(to, d)
}

// onMiss records the Interest, and forwards it unless it can join a pending one.
func (r *Router) onMiss(from node.Face, p *wire.Packet, route *plan.Route, e *entry) {
	load := loadOf(p)
	if r.pit.load+load > pitLimit {
		r.count.PITFull++
		r.nack(from, p, wire.Congestion)
		return
	}
	if e == nil {
		e = r.addEntry(p, route.Catalog, r.takesPart(route))
	}
	rec, again := r.pit.place(r.now, e, from, p.Lane)
	rec.face, rec.expires, rec.lifetime = from, r.now+min(max(p.Lifetime, 1), maxLifetime), p.Lifetime
	rec.lane, rec.nonce, rec.request, rec.below = p.Lane, p.Nonce, p.Request, p.Caches
	rec.load, rec.flags = uint16(load), p.Flags&ofRequest|wire.Aggregated
	r.pit.keep(e, rec, p.Token, p.Tags)
	// In a group, the one whose Interest is pending must hear this one too.
	if r.now < e.pendingUntil && !again && !p.Has(wire.Retry) && !route.Multicast {
		if r.count.Aggregated++; p.Has(wire.Measured) {
			e.joined++
		}
		r.pit.schedule(e)
		return
	}
	r.strand(e)
	r.lead(e, rec)
	e.search.end()

	part, class := r.takesPart(route), r.store.class(route.Catalog)
	for _, h := range r.hooks.miss {
		if h.hears(part, class) {
			r.running = h.scheme
			h.impl.OnMiss(&r.interest)
			r.running = nil
		}
	}
	if part {
		p.Caches++
	}
	p.Token = p.Token[:0]
	r.steer(e, p)
}

// strand counts those that have waited on an Interest which is now given up.
// With resend none waits long, and an Interest is replaced though it is not lost.
func (r *Router) strand(e *entry) {
	if e.joined > 0 && r.Run.Resend == 0 {
		r.Counters.Measured.Stranded += int64(e.joined)
	}
}

// nack returns an Interest that has no PIT entry here.
func (r *Router) nack(to node.Face, p *wire.Packet, reason wire.Reason) {
	p.Kind, p.Reason, p.Tags = wire.Nack, reason, p.Tags[:0]
	if p.Lane.IsDetour() {
		r.countOverhead(p)
	}
	r.Env.Send(to, p)
}
