package kit

import (
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Segment is a part of a cache: slots from the newest to the oldest, and the
// room that they take, as [node.Room.Takes] gives it. The zero value is empty.
type Segment struct {
	order List
	takes []int64 // by slot: its room plus one, or 0
	used  int64
}

// Len counts the slots.
func (s *Segment) Len() int { return s.order.Len() }

// Used is the room that they take.
func (s *Segment) Used() int64 { return s.used }

// Has reports whether a slot is in the segment.
func (s *Segment) Has(slot int) bool { return slot < len(s.takes) && s.takes[slot] > 0 }

// Oldest returns the slot that was added or renewed longest ago, or None.
func (s *Segment) Oldest() int { return s.order.Back() }

// Takes is the room of a slot that is in the segment.
func (s *Segment) Takes(slot int) int64 { return s.takes[slot] - 1 }

// Add adds a slot as the newest.
func (s *Segment) Add(slot int, takes int64) {
	s.takes = Grow(s.takes, slot)
	s.takes[slot] = takes + 1
	s.used += takes
	s.order.PushFront(slot)
}

// Renew makes a slot that is in the segment the newest.
func (s *Segment) Renew(slot int) { s.order.MoveToFront(slot) }

// Remove takes out a slot, if it is in the segment.
func (s *Segment) Remove(slot int) {
	if s.Has(slot) {
		s.used -= s.Takes(slot)
		s.takes[slot] = 0
		s.order.Remove(slot)
	}
}

// Move makes a slot of this segment the newest of another.
func (s *Segment) Move(slot int, to *Segment) {
	takes := s.Takes(slot)
	s.Remove(slot)
	to.Add(slot, takes)
}

// Ghosts remembers the keys of evicted chunks, and the room that they took. The zero value is empty.
type Ghosts struct {
	index slots.Index[ndn.Key]
	order Segment
}

// Used is the room that they took.
func (g *Ghosts) Used() int64 { return g.order.Used() }

// Add remembers a key as the newest.
func (g *Ghosts) Add(key ndn.Key, takes int64) {
	g.Take(key)
	g.order.Add(g.index.Add(key), takes)
}

// Take forgets a key, and reports whether it was remembered.
func (g *Ghosts) Take(key ndn.Key) bool {
	slot := g.index.Find(key)
	if slot != None {
		g.order.Remove(slot)
		g.index.Remove(slot)
	}
	return slot != None
}

// Trim forgets the oldest until the rest took at most that room.
func (g *Ghosts) Trim(limit int64) {
	for g.Used() > max(limit, 0) {
		g.Take(g.index.Key(g.order.Oldest()))
	}
}
