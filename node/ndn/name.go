// Package ndn holds NDN names.
package ndn

import (
	"bytes"
	"iter"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
)

// Name is the value of a Name element as it is on the wire: its components,
// each a TLV. bytes.Compare gives the canonical order.
type Name []byte

// Key is a 64-bit hash of a name, the same at every router and in every run.
// Schemes index their tables by it.
type Key uint64

// Key returns the name's hash.
func (n Name) Key() Key { return Key(xxhash.Sum64(n)) }

// HasPrefix reports whether the name begins with all the components of prefix.
func (n Name) HasPrefix(prefix Name) bool { return bytes.HasPrefix(n, prefix) }

// Components yields the type and value of each component.
func (n Name) Components() iter.Seq2[uint64, []byte] {
	return func(yield func(uint64, []byte) bool) {
		for rest := []byte(n); len(rest) > 0; {
			typ, value, next, ok := tlv.Read(rest)
			if !ok || !yield(typ, value) {
				return
			}
			rest = next
		}
	}
}

// Segment splits a chunk's name into its object's name and its segment
// number. A name that does not end in a segment is segment 0 of itself.
func (n Name) Segment() (object Name, segment uint64) {
	front, typ, value := tlv.Last(n)
	if number, ok := tlv.Number(value); ok && typ == tlv.Segment {
		return front, number
	}
	return n, 0
}
