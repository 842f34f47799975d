package wire

import (
	"cmp"
	"slices"
	"time"
)

// The bounds of reassembly. The count and the time are NFD's. The size leaves
// room for a packet that a forwarder has lengthened.
const (
	maxPartials  = 64
	maxFragments = 400
	maxJoined    = 2 * MaxSize
	patience     = 500 * time.Millisecond
)

// partial is a packet of which some fragments have come.
type partial struct {
	sender  int
	first   uint64 // the sequence of fragment 0
	count   uint64 // 0 when this entry is free
	began   time.Duration
	headers []byte // of fragment 0
	bytes   []byte // the pieces, in order of arrival
	pieces  []piece
}

type piece struct{ index, start, end uint16 }

// join adds a fragment, and returns the whole packet if that was the last.
func (d *Decoder) join(sender int, n numbering, headers, fragment []byte, now time.Duration) (firstHeaders, whole []byte, err error) {
	if !n.hasSequence || n.count > maxFragments {
		return nil, nil, errFragment
	}
	t := d.partial(sender, n, now)
	if t.count != n.count || len(t.bytes)+len(fragment) > maxJoined {
		t.count = 0
		return nil, nil, errFragment
	}
	at, repeated := slices.BinarySearchFunc(t.pieces, uint16(n.index), func(p piece, index uint16) int { return cmp.Compare(p.index, index) })
	if repeated {
		return nil, nil, nil
	}
	t.pieces = slices.Insert(t.pieces, at, piece{uint16(n.index), uint16(len(t.bytes)), uint16(len(t.bytes) + len(fragment))})
	t.bytes = append(t.bytes, fragment...)
	if n.index == 0 {
		t.headers = append(t.headers, headers...)
	}
	if uint64(len(t.pieces)) < t.count {
		return nil, nil, nil
	}
	d.whole = d.whole[:0]
	for _, p := range t.pieces {
		d.whole = append(d.whole, t.bytes[p.start:p.end]...)
	}
	t.count = 0
	return t.headers, d.whole, nil
}

// partial finds a fragment's packet. A new one takes a free entry, or the oldest.
func (d *Decoder) partial(sender int, n numbering, now time.Duration) *partial {
	var spare *partial
	for i := range d.partials {
		t := &d.partials[i]
		if now-t.began > patience {
			t.count = 0
		}
		if t.count > 0 && t.sender == sender && t.first == n.sequence-n.index {
			return t
		}
		if spare == nil || spare.count > 0 && (t.count == 0 || t.began < spare.began) {
			spare = t
		}
	}
	if spare == nil || spare.count > 0 && len(d.partials) < maxPartials {
		d.partials = append(d.partials, partial{})
		spare = &d.partials[len(d.partials)-1]
	}
	*spare = partial{sender, n.sequence - n.index, n.count, now, spare.headers[:0], spare.bytes[:0], spare.pieces[:0]}
	return spare
}
