package wire

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// The errors are fixed values, so that a flood of bad datagrams allocates nothing.
var (
	errCut       = errors.New("an element is cut short or badly encoded")
	errKind      = errors.New("not an Interest, Data or NDNLP packet")
	errName      = errors.New("the name is missing or malformed")
	errCritical  = errors.New("a critical element is unknown or misplaced")
	errValue     = errors.New("an element's value is out of range")
	errSignature = errors.New("the Data has no signature")
	errHeader    = errors.New("an NDNLP header is unknown or misplaced")
	errFragment  = errors.New("a fragment's numbering or size is wrong")
)

// critical reports whether a packet must be dropped for an element that its reader does not expect.
func critical(typ uint64) bool { return typ <= 31 || typ%2 == 1 }

// decodeInner reads an Interest or Data element, which must be all of b.
func (p *Packet) decodeInner(b []byte) error {
	typ, value, rest, ok := tlv.Read(b)
	if !ok || len(rest) > 0 {
		return errCut
	}
	if typ != typeInterest && typ != typeData {
		return errKind
	}
	first, name, value, ok := tlv.Read(value)
	if !ok || first != typeName {
		return errName
	}
	unhashed, parameters, ok := checkName(name)
	if !ok {
		return errName
	}
	p.Wire, p.Name = b, name
	if typ == typeData {
		p.Kind, p.Key = Data, p.Name.Key()
		return p.decodeData(value)
	}
	if len(name) == 0 {
		return errName
	}
	if unhashed > 0 {
		p.Flags |= HasDigest
	}
	p.Kind, p.Key, p.Lifetime = Interest, ndn.Name(name[:len(name)-unhashed]).Key(), DefaultLifetime
	return p.decodeInterest(value, parameters)
}

// ValidName reports whether b is the value of a Name element.
func ValidName(b []byte) bool {
	_, _, ok := checkName(b)
	return ok
}

// checkName returns the size of a final implicit digest, and counts the parameters digests.
func checkName(name []byte) (implicit, parameters int, ok bool) {
	for len(name) > 0 {
		typ, value, rest, ok := tlv.Read(name)
		if !ok || typ > math.MaxUint16 || typ <= tlv.ParametersDigest && len(value) != sha256.Size {
			return 0, 0, false
		}
		if typ == tlv.ParametersDigest {
			parameters++
		} else if typ == tlv.ImplicitDigest && len(rest) == 0 {
			implicit = digestSize
		}
		name = rest
	}
	return implicit, parameters, true
}

// The places of elements after the name. One that comes before its place's turn is misplaced.
var (
	interestPlaces = [64]uint8{typeCanBePrefix: 1, typeMustBeFresh: 2, typeForwardingHint: 3, typeNonce: 4, typeLifetime: 5, typeHopLimit: 6, typeParameters: 7}
	dataPlaces     = [64]uint8{typeMetaInfo: 1, typeContent: 2, typeSignatureInfo: 3, typeSignatureValue: 4}
)

// sequence reads elements that have a fixed order, skipping those that may be ignored.
type sequence struct {
	rest   []byte
	places *[64]uint8
	place  uint8
	err    error
}

// next returns type 0 at the end, and after an error.
func (s *sequence) next() (uint64, []byte) {
	for len(s.rest) > 0 && s.err == nil {
		typ, value, rest, ok := tlv.Read(s.rest)
		s.rest = rest
		switch {
		case !ok:
			s.err = errCut
		case typ < 64 && s.places[typ] > s.place:
			s.place = s.places[typ]
			return typ, value
		case critical(typ):
			s.err = errCritical
		}
	}
	return 0, nil
}

func (p *Packet) decodeInterest(elements []byte, digests int) error {
	s := sequence{rest: elements, places: &interestPlaces}
	for typ, value := s.next(); typ != 0; typ, value = s.next() {
		ok := true
		switch typ {
		case typeCanBePrefix:
			p.Flags, ok = p.Flags|CanBePrefix, len(value) == 0
		case typeMustBeFresh:
			p.Flags, ok = p.Flags|MustBeFresh, len(value) == 0
		case typeNonce:
			if ok = len(value) == 4; ok {
				p.Flags, p.Nonce = p.Flags|HasNonce, binary.BigEndian.Uint32(value)
			}
		case typeLifetime:
			p.Lifetime, ok = duration(value)
		case typeHopLimit:
			if ok = len(value) == 1; ok {
				p.Flags, p.HopLimit = p.Flags|HasHopLimit, value[0]
			}
		case typeParameters:
			digests--
		}
		if !ok {
			return errValue
		}
	}
	if s.err == nil && digests != 0 {
		return errName
	}
	return s.err
}

func (p *Packet) decodeData(elements []byte) error {
	s := sequence{rest: elements, places: &dataPlaces}
	signature := 0
	for typ, value := s.next(); typ != 0; typ, value = s.next() {
		switch typ {
		case typeMetaInfo:
			s.err = p.decodeMeta(value)
		case typeContent:
			p.Content = uint32(len(value))
		default:
			signature++
		}
	}
	if s.err == nil && signature != 2 {
		return errSignature
	}
	return s.err
}

func (p *Packet) decodeMeta(elements []byte) error {
	// Applications may add elements of any type, which other forwarders pass on.
	for len(elements) > 0 {
		typ, value, rest, ok := tlv.Read(elements)
		switch typ {
		case typeFreshness:
			p.Lifetime, ok = duration(value)
		case typeFinalBlock:
			var component uint64
			component, value, _, ok = tlv.Read(value)
			if n, isNumber := tlv.Number(value); isNumber && component == tlv.Segment {
				p.LastSegment = uint32(min(n, math.MaxUint32))
			}
		}
		if !ok {
			return errValue
		}
		elements = rest
	}
	return nil
}

// duration reads milliseconds, capped where adding them to a time could overflow.
func duration(value []byte) (time.Duration, bool) {
	const century = 100 * 365 * 24 * 3600 * 1000
	ms, ok := tlv.Number(value)
	return time.Duration(min(ms, century)) * time.Millisecond, ok
}
