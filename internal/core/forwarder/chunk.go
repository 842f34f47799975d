package forwarder

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// chunk is a slot of the store. Most of a large lab's memory is these, so it
// holds only what all Data has, and no pointer for the collector to follow.
type chunk struct {
	arrived              time.Duration
	content, lastSegment uint32
	size                 uint32 // that it counts as
	catalog              int32
	short                [29]byte // the name, if it fits
	length               uint8    // of that name
	extended             bool     // the slot's extension holds the name and the rest
	leaving              bool
}

// extension is for a chunk with a long name, an age, or real bytes.
type extension struct {
	name                ndn.Name
	encoding            []byte // empty in virtual time
	freshness, produced time.Duration
}

var noExtension extension

// extension is not to be changed.
func (s *store) extension(slot int) *extension {
	if s.chunks[slot].extended {
		return &s.extensions[slot]
	}
	return &noExtension
}

// name stays as it is while the slot is in use.
func (s *store) name(slot int) ndn.Name {
	if c := &s.chunks[slot]; !c.extended {
		return c.short[:c.length:c.length]
	}
	return s.extensions[slot].name
}

func (s *store) fresh(slot int, now time.Duration) bool {
	return now-s.chunks[slot].arrived < s.extension(slot).freshness
}

func (s *store) fill(slot int, now time.Duration, p *wire.Packet, catalog int) {
	c := &s.chunks[slot]
	c.arrived, c.content, c.lastSegment, c.catalog = now, p.Content, p.LastSegment, int32(catalog)
	if c.extended = len(p.Name) > len(c.short) || len(p.Wire) > 0 || p.Lifetime|p.Produced != 0; c.extended {
		s.extend(slot, p)
		return
	}
	c.length = uint8(len(p.Name))
	copy(c.short[:], p.Name)
}

func (s *store) extend(slot int, p *wire.Packet) {
	s.extensions = kit.Grow(s.extensions, slot)
	x := &s.extensions[slot]
	x.name, x.encoding, x.freshness, x.produced = append(x.name[:0], p.Name...), append(x.encoding[:0], p.Wire...), p.Lifetime, p.Produced
}

// load makes p the Data in a slot. It borrows the slot's buffers.
func (s *store) load(p *wire.Packet, slot int) {
	c, x := &s.chunks[slot], s.extension(slot)
	p.Header = wire.Header{}
	p.Key, p.Lifetime, p.Content, p.LastSegment, p.Flags = s.index.Key(slot), x.freshness, c.content, c.lastSegment, wire.FromCache
	p.Name, p.Wire, p.Produced = s.name(slot), x.encoding, x.produced
	p.CountAs(c.size)
}
