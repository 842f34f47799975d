package forwarder

import (
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

// Visit is a packet that a router will soon get, or with nil a request of its own.
type Visit struct {
	Router *Router // or nil
	Packet *wire.Packet
	// Face is where the packet comes from, and after ReadAhead where it will probably go.
	Face node.Face

	entry *entry
}

// ReadAhead reads the tables that the visits will need, so that the processor's cache has them.
// Each loop follows one more pointer, and is short so that its waits for memory overlap.
func ReadAhead(visits []Visit) (sum int) {
	for i := range visits {
		if r := visits[i].Router; r != nil {
			s := &r.store
			sum += int(r.Run.Seed) + int(r.links) + len(r.fib.routes) + s.index.Len() + len(s.chunks) + len(s.classes) + s.sole[0].share + r.timersDue.Len() + len(r.hooks.data) + len(r.schemes) + int(r.now)
		}
	}
	for i := range visits {
		if r, p := visits[i].Router, visits[i].Packet; r != nil {
			if sum += r.pit.index.Len() + r.pit.due.Len(); len(r.fib.routes) > 0 {
				sum += len(r.fib.routes[0].Prefix) + len(r.fib.routes[0].NextHops)
			}
			if p != nil && len(p.Name) > 0 {
				sum += r.store.index.Bucket(p.Key) + int(p.Name[0])
			}
		}
	}
	for i := range visits {
		sum += visits[i].readSlots()
	}
	for i := range visits {
		if e := visits[i].entry; e != nil {
			sum += e.slot + len(e.in) + len(e.awaited)
		}
	}
	for i := range visits {
		if e := visits[i].entry; e != nil && len(e.in) > 0 && len(e.name) > 0 {
			visits[i].Face = e.in[0].face
			sum += int(e.name[0]) + len(e.in[0].tags)
		}
	}
	return sum
}

func (v *Visit) readSlots() (sum int) {
	r, p := v.Router, v.Packet
	if r == nil {
		return 0
	}
	if len(r.fib.routes) == 1 && len(r.fib.routes[0].NextHops) > 0 {
		v.Face = r.fib.routes[0].NextHops[0]
	}
	if p == nil {
		return 0
	}
	s := &r.store
	if slot := s.index.Bucket(p.Key); slot != slots.None {
		sum += int(s.index.Key(slot))
	}
	if last := len(s.chunks) - 1; p.Kind == wire.Data && last >= 0 {
		sum += int(s.index.Key(last)) + int(s.chunks[last].size)
	}
	if slot := r.pit.index.Bucket(p.Key); slot != slots.None {
		v.entry = r.pit.entries[slot]
		sum += int(r.pit.index.Key(slot))
	}
	return sum + int(r.pit.due.Min())
}
