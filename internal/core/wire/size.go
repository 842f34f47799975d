package wire

import (
	"crypto/sha256"
	"math/bits"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
)

// Sizes of whole elements.
const (
	nonceSize       = 2 + 4
	hopLimitSize    = 2 + 1
	digestSize      = 2 + sha256.Size
	signatureSize   = 5 + digestSize
	nackSize        = 4 + 4 + 1
	cachePolicySize = 4 + 4 + 1
	numberingSize   = 2 + 8 + 3 + 3 // a fragment's sequence, index and count
)

// messagePrefix is /localhop/ndnlab, the name of every Message but for its digest.
const messagePrefix = "\x08\x08localhop\x08\x06ndnlab"

// Size is the length of the packet's encoding: of all its fragments, if it
// needs several. A packet has the same size before and after it crosses a link.
func (p *Packet) Size() int {
	inner, headers := p.innerSize(), p.headersSize()
	if headers == 0 && inner <= MaxSize {
		return inner
	}
	if size := linkSize(headers, inner); size <= MaxSize {
		return size
	}
	room := fragmentRoom(headers)
	full := (inner - 1) / room
	return full*linkSize(numberingSize+headers, room) + linkSize(numberingSize+headers, inner-full*room)
}

// element is tlv.Size for a type of one byte, in a form that is inlined.
func element(length int) int {
	switch {
	case length < 253:
		return length + 2
	case length < 1<<16:
		return length + 4
	}
	return length + 6
}

func linkSize(headers, fragment int) int { return element(headers + element(fragment)) }

// fragmentRoom is how much of a packet one fragment carries.
func fragmentRoom(headers int) int { return MaxSize - 4 - numberingSize - headers - 4 }

// innerSize is the size of the Interest or Data element.
func (p *Packet) innerSize() int {
	switch p.Kind {
	case Data, Push:
		if len(p.Wire) > 0 {
			return len(p.Wire)
		}
		return element(p.dataLength())
	case Message:
		return element(p.messageLength())
	}
	if len(p.Wire) > 0 {
		return element(p.splitInterest().length(p))
	}
	return element(p.interestLength())
}

func (p *Packet) interestLength() int {
	n := element(len(p.Name)) + p.mutableSize()
	if p.Has(CanBePrefix) {
		n += 2
	}
	if p.Has(MustBeFresh) {
		n += 2
	}
	if p.Lifetime != DefaultLifetime {
		n += 2 + tlv.NumberSize(milliseconds(p.Lifetime))
	}
	return n
}

// mutableSize is the size of the elements that a forwarder may change.
func (p *Packet) mutableSize() (n int) {
	if p.Has(HasNonce) {
		n += nonceSize
	}
	if p.Has(HasHopLimit) {
		n += hopLimitSize
	}
	return n
}

func (p *Packet) messageLength() int {
	return element(len(messagePrefix)+digestSize) + nonceSize + element(len(p.Body))
}

func (p *Packet) dataLength() int {
	return element(len(p.Name)) + 2 + p.metaLength() + element(int(p.Content)) + signatureSize
}

func (p *Packet) metaLength() int {
	n := 4 + tlv.NumberSize(uint64(p.LastSegment))
	if p.Lifetime > 0 {
		n += 2 + tlv.NumberSize(milliseconds(p.Lifetime))
	}
	return n
}

// milliseconds rounds up, so that a short time does not become none.
func milliseconds(d time.Duration) uint64 { return (uint64(max(d, 0)) + 999_999) / 1_000_000 }

// headersSize is the size of the NDNLP headers, less a fragment's numbering.
func (p *Packet) headersSize() (n int) {
	if p.hasJourney() {
		n = 4 + p.journeyLength()
	}
	if p.Kind <= Data && !p.Has(NoCache|Marked) && len(p.Token)|len(p.Tags)|int(p.Produced)|int(uint32(p.Lane)|p.Declared) == 0 {
		return n // as for most packets
	}
	if len(p.Token) > 0 {
		n += 2 + len(p.Token)
	}
	switch p.Kind {
	case Nack:
		n += nackSize
	case Message, Push:
		n += 4 + 4
	}
	if p.forbidsCaching() {
		n += cachePolicySize
	}
	if p.Has(Marked) {
		n += 4 + 1
	}
	if p.Produced > 0 {
		n += 4 + 8
	}
	if p.Lane != Open {
		n += 4 + tlv.NumberSize(uint64(p.Lane))
	}
	if len(p.Tags) > 0 {
		n += 2 + element(8*len(p.Tags))
	}
	if p.Declared > 0 {
		n += 4 + 4
	}
	return n
}

func (h *Header) forbidsCaching() bool { return h.Has(NoCache) && (h.Kind == Data || h.Kind == Push) }

// journeyFlags are the flags from Measured on, of which eight fit the header.
func (h *Header) journeyFlags() byte { return byte(h.Flags / Measured) }

func (h *Header) hasJourney() bool { return uint32(h.journeyFlags())|h.Caches|h.Hops|h.Server != 0 }

func (h *Header) journeyLength() int {
	if h.Caches|h.Hops|h.Server < 128 {
		return 4
	}
	return 1 + uvarintSize(h.Caches) + uvarintSize(h.Hops) + uvarintSize(h.Server)
}

func uvarintSize(n uint32) int { return (bits.Len32(n|1) + 6) / 7 }

// interestParts is an Interest's value, cut where its nonce and hop limit are or would be.
type interestParts struct{ front, middle, back []byte }

func (s interestParts) length(p *Packet) int {
	return len(s.front) + len(s.middle) + len(s.back) + p.mutableSize()
}

func (p *Packet) splitInterest() (s interestParts) {
	_, value, _, _ := tlv.Read(p.Wire)
	s.front, value = cutAt(value, typeNonce, typeLifetime, typeHopLimit)
	s.middle, s.back = cutAt(value, typeHopLimit, 0, 0)
	return s
}

// cutAt splits elements around the one of type own, or else before the first
// that must follow it: one of the two later types, or the parameters.
func cutAt(elements []byte, own, later, latest uint64) (before, after []byte) {
	for rest := elements; ; {
		typ, _, next, ok := tlv.Read(rest)
		switch {
		case typ == own:
			return elements[:len(elements)-len(rest)], next
		case !ok, typ == later, typ == latest, typ == typeParameters:
			return elements[:len(elements)-len(rest)], rest
		}
		rest = next
	}
}

// TagSize is how much of Size is due to the tags.
func (p *Packet) TagSize(size int) int {
	tags := p.Tags
	p.Tags = nil
	size -= p.Size()
	p.Tags = tags
	return size
}
