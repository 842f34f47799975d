// Package wire holds packets, and their encoding as NDN 0.3 in NDNLPv2.
package wire

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Kind is what a packet is.
type Kind uint8

// The kinds of packet.
const (
	Interest Kind = iota + 1
	Data
	Nack    // an Interest, returned with a Reason
	Message // bytes for a neighbour's scheme; on the wire, an Interest with parameters
	Push    // a chunk for a neighbour's scheme; on the wire, Data
)

// Reason is why an Interest was returned.
type Reason uint8

// The reasons, mildest first.
const (
	Congestion Reason = 50
	Duplicate  Reason = 100
	NoRoute    Reason = 150
)

// Lane keeps apart Interests for one name that must not wait on each other.
// Data and Nacks return in their Interest's lane. Any value but these two is
// the number of one detour.
type Lane uint32

// The shared lanes.
const (
	Open   Lane = 0 // toward the origin; a scheme may still divert it
	Direct Lane = 1 // toward the origin, past all detours
)

// IsDetour reports whether the lane is one detour's own.
func (l Lane) IsDetour() bool { return l > Direct }

// DefaultLifetime is that of an Interest that states none.
const DefaultLifetime = 4 * time.Second

// Packet is a decoded packet. Its slices belong to whoever passed it, and are
// valid only during that call: to keep it, use CopyFrom.
type Packet struct {
	Header
	Name ndn.Name
	// Wire is the Interest or Data element as it arrived. It is empty for one
	// made here, and so always in virtual time; the encoder then builds it.
	Wire  []byte
	Token []byte // the PIT token
	Body  []byte // a Message's
	Tags  Tags
}

// Header is the part of a packet that is copied by assignment.
type Header struct {
	// Key is the hash of the name, less any implicit digest.
	Key ndn.Key
	// Lifetime is an Interest's lifetime, or Data's freshness period.
	Lifetime time.Duration
	// Produced is when the origin made Data, plus 1, or 0 if it does not say.
	Produced time.Duration
	Nonce    uint32
	Lane     Lane
	Scheme   uint32 // whom a Message or Push is for
	// Request tells apart the Interests of a router's own consumers. It is never sent.
	Request uint32
	// Content is the size of Data's content, and LastSegment its object's last
	// segment: all that it takes to build a producer's Data.
	Content     uint32
	LastSegment uint32
	// Declared is the size that a trace gives: on an Interest that of the chunk
	// asked for, and on Data what it counts as, if that is not Content.
	Declared uint32
	Server   uint32 // Data: the ID of the router that answered
	Hops     uint32 // Data: the links crossed since
	// Caches counts the routers that took part since the consumer, or for Data since the server.
	Caches   uint32
	Flags    Flags
	Kind     Kind
	Reason   Reason
	HopLimit uint8 // with HasHopLimit
}

// Flags are a packet's booleans.
type Flags uint16

// The flags. Those from Measured on travel in ndnlab's own header.
const (
	CanBePrefix Flags = 1 << iota
	MustBeFresh
	HasNonce
	HasHopLimit
	HasDigest // the Interest's name ends in an implicit digest
	NoCache   // Data's cache policy
	Marked    // it has met congestion
	Retry     // a consumer's second or later try; never sent

	Measured   // it belongs to a request inside the measured time
	OffPath    // the Interest has left the cheapest path; on Data, that it had
	FromCache  // Data: a cache answered, not the origin
	Aggregated // Data: the Interest that it answers joined another on the way
	PastOrigin // the Interest is on a detour that the origin does not answer
	Prefetch   // a scheme asked for it, and no consumer
)

// Has reports whether any of the flags is set.
func (h *Header) Has(f Flags) bool { return h.Flags&f != 0 }

// CopyFrom makes p a deep copy of src, reusing p's buffers.
func (p *Packet) CopyFrom(src *Packet) {
	p.Header = src.Header
	if len(p.Wire)|len(src.Wire)|len(p.Token)|len(src.Token)|len(p.Body)|len(src.Body)|len(p.Tags)|len(src.Tags) != 0 {
		p.copyRest(src)
	}
	slots.Assign(&p.Name, src.Name)
}

// copyRest copies what most packets in virtual time do not have.
func (p *Packet) copyRest(src *Packet) {
	p.Wire = append(p.Wire[:0], src.Wire...)
	p.Token = append(p.Token[:0], src.Token...)
	p.Body = append(p.Body[:0], src.Body...)
	p.Tags = append(p.Tags[:0], src.Tags...)
}

// Plain reports whether the packet has none of ndnlab's own headers.
func (p *Packet) Plain() bool {
	return p.Kind <= Nack && !p.hasJourney() && p.Lane == Open && p.Declared == 0 && p.Produced == 0 && len(p.Tags) == 0
}

// Stripped returns an Interest, Data or Nack without ndnlab's own headers. It shares p's slices.
func (p *Packet) Stripped() Packet {
	q := *p
	q.Flags, q.Produced = q.Flags&(Measured-1), 0
	q.Caches, q.Hops, q.Server, q.Declared, q.Lane, q.Tags = 0, 0, 0, 0, Open, q.Tags[:0]
	return q
}

// CountsAs returns the bytes of content that Data stands for.
func (h *Header) CountsAs() uint32 {
	if h.Declared > 0 {
		return h.Declared
	}
	return h.Content
}

// CountAs makes Data count as that many bytes of content.
func (h *Header) CountAs(bytes uint32) {
	if h.Declared = bytes; bytes == h.Content {
		h.Declared = 0
	}
}
