package wire

import (
	"math"
	"slices"
)

// MaxTagValues bounds the numbers in all of a packet's tags, so that a tagged
// packet still fits a datagram.
const MaxTagValues = 256

// Tags holds the schemes' tags in one slice, so that a copy is cheap. Each tag
// is a word with the scheme's ID above the count, then that many float64 bits.
type Tags []uint64

// find returns the index of a scheme's first number and their count, or 0, 0.
func (t Tags) find(scheme uint32) (start, count int) {
	for i := 0; i < len(t); i += 1 + count {
		if count = int(uint32(t[i])); uint32(t[i]>>32) == scheme {
			return i + 1, count
		}
	}
	return 0, 0
}

// Len counts the numbers in a scheme's tag.
func (t Tags) Len(scheme uint32) int {
	_, count := t.find(scheme)
	return count
}

// At returns a number of a scheme's tag, or 0 past its end.
func (t Tags) At(scheme uint32, i int) float64 {
	start, count := t.find(scheme)
	if i < 0 || i >= count {
		return 0
	}
	return math.Float64frombits(t[start+i])
}

// Values counts the numbers in all tags.
func (t Tags) Values() int {
	n := 0
	for i := 0; i < len(t); i += 1 + int(uint32(t[i])) {
		n += int(uint32(t[i]))
	}
	return n
}

// Set writes a number of a scheme's tag. It reports whether there was room.
func (t *Tags) Set(scheme uint32, i int, v float64) bool {
	start, count := t.find(scheme)
	if i < 0 || i >= count && t.Values()+i+1-count > MaxTagValues {
		return false
	}
	if start == 0 {
		*t = append(*t, uint64(scheme)<<32)
		start = len(*t)
	}
	for ; count <= i; count++ {
		*t = slices.Insert(*t, start+count, 0)
		(*t)[start-1]++
	}
	(*t)[start+i] = math.Float64bits(v)
	return true
}

// Clear removes a scheme's tag.
func (t *Tags) Clear(scheme uint32) {
	if start, count := t.find(scheme); start > 0 {
		*t = slices.Delete(*t, start-1, start+count)
	}
}
