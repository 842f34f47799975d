package host

import (
	"github.com/ndnlab/ndnlab/internal/core/link"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

// env is the host as its forwarder sees it.
type env Host

func (h *env) Produce(catalog int, interest, data *wire.Packet) bool {
	return h.config.Shared.producer.Produce(h.now, &h.config.Run.Catalogs[catalog], interest, data)
}

func (h *env) Send(to node.Face, p *wire.Packet) {
	if uint(to) >= uint(len(h.links)) {
		h.sendHere(to, p)
		return
	}
	if h.markers != nil && h.sendMarked(to, p) {
		return
	}
	size := p.Size() + link.FrameOverhead
	if len(p.Tags) > 0 || p.Declared > 0 || p.Has(wire.Prefetch) {
		size = h.countExtras(p, size)
	}
	l := &h.links[to]
	count := &l.counts[measured(p)]
	count.packets++
	count.bytes += int64(size)
	if l.Down {
		l.mishap(p).DownDrops++
		return
	}
	at, fate := h.now, link.Sent
	if !h.config.KernelShapes || h.now < h.config.Begin {
		at, fate = l.Offer(h.now, size)
	} else if h.markers != nil {
		l.Offer(h.now, size) // to know how long netem's queue is
	}
	switch fate {
	case link.Sent:
		h.config.Output.Transmit(to, p, at)
	case link.Lost:
		l.mishap(p).Lost++
	case link.QueueFull:
		l.mishap(p).QueueDrops++
	}
}

// sendHere gives a packet to the consumers, or to an application.
func (h *env) sendHere(to node.Face, p *wire.Packet) {
	if to == node.Local {
		if !p.Has(wire.Prefetch) {
			h.consumers.Receive(h.now, p)
			h.stirred = true
		}
		return
	}
	if h.apps != nil && (p.Kind == wire.Data || p.Kind == wire.Nack) {
		(*Host)(h).appHears(to, p)
	}
	h.config.Output.Transmit(to, p, h.now)
}

// sendMarked sends a packet with a mark of congestion, if it is due one.
func (h *env) sendMarked(to node.Face, p *wire.Packet) bool {
	l := &h.links[to]
	if p.Has(wire.Marked) || !h.markers[to].Marks(h.now, l.Backlog(h.now)) {
		return false
	}
	p.Flags |= wire.Marked
	l.mishap(p).Marks++
	h.Send(to, p)
	p.Flags &^= wire.Marked
	return true
}

// countExtras counts tags and prefetches as overhead, and returns the size with what a trace declares.
func (h *env) countExtras(p *wire.Packet, size int) int {
	counters, tags := h.counters.For(p), int64(0)
	if len(p.Tags) > 0 {
		tags = int64(p.TagSize(size - link.FrameOverhead))
	}
	counters.TagBytes += tags
	counters.OverheadBytes += tags
	if p.Declared > 0 && (p.Kind == wire.Data || p.Kind == wire.Push) {
		size += int(p.Declared) - int(p.Content)
	}
	if p.Has(wire.Prefetch) {
		counters.OverheadPackets++
		counters.OverheadBytes += int64(size) - tags
	}
	return size
}
