package forwarder

import (
	"fmt"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

func (s *scheme) Send(to node.Face, message []byte) {
	if len(message) > node.MaxMessage {
		panic(fmt.Sprintf("a message of %d bytes is over the limit of %d", len(message), node.MaxMessage))
	}
	s.r.aside = wire.Packet{Header: wire.Header{Kind: wire.Message, Nonce: uint32(s.r.rng.Uint64()), Flags: wire.HasNonce}, Body: message}
	s.sendAside(to)
}

func (s *scheme) Push(to node.Face, key ndn.Key) bool {
	r := s.r
	slot := r.store.index.Find(key)
	if slot == slots.None {
		return false
	}
	r.store.load(&r.aside, slot)
	r.aside.Kind, r.aside.Server, r.aside.Body = wire.Push, uint32(r.Plan.ID), nil
	s.sendAside(to)
	return true
}

func (s *scheme) sendAside(to node.Face) {
	r, p := s.r, &s.r.aside
	if !r.isLink(to) {
		panic(fmt.Sprintf("face %d is not a link", to))
	}
	p.Scheme = s.id
	if r.count == &r.Counters.Measured {
		p.Flags |= wire.Measured
	}
	r.countOverhead(p)
	r.Env.Send(to, p)
}

func (r *Router) onMessage(from node.Face, p *wire.Packet) {
	for _, h := range r.hooks.message {
		if h.id == p.Scheme && r.isLink(from) {
			r.running = h.scheme
			h.impl.OnMessage(from, p.Body)
			r.running = nil
		}
	}
}

func (r *Router) onPush(from node.Face, p *wire.Packet) {
	route := r.fib.lookup(p.Name)
	for _, h := range r.hooks.push {
		if h.id != p.Scheme || !r.isLink(from) || !r.takesPart(route) || !h.hears(true, r.store.class(route.Catalog)) {
			continue
		}
		r.data.show(from, p, route.Catalog)
		r.running = h.scheme
		keep := h.impl.OnPush(&r.data)
		r.running = nil
		if keep {
			r.insert(p, route.Catalog)
		}
	}
}
