// Package slots has containers over small integers, for tables that keep their
// entries in slices. They grow as needed, allocate nothing once grown, and
// their zero values are empty.
package slots

import "math"

// None is the slot returned when there is none.
const None = -1

// Index hands out slots and finds them by key. Freed slots are used again, so
// none is ever as high as the most that were in use at once.
type Index[K ~uint64] struct {
	// Links are a slot plus one, so that zero ends a chain.
	buckets []int32
	cells   []cell[K]
	free    int32
	used    int
}

type cell[K ~uint64] struct {
	key  K
	next int32
	used bool
}

// Len counts the slots in use.
func (x *Index[K]) Len() int { return x.used }

// Key returns a slot's key.
func (x *Index[K]) Key(slot int) K { return x.cells[slot].key }

// All yields the slots in use, in rising order. Slots may be removed meanwhile.
func (x *Index[K]) All(yield func(slot int) bool) {
	for slot := range x.cells {
		if x.cells[slot].used && !yield(slot) {
			return
		}
	}
}

func (x *Index[K]) bucket(key K) *int32 { return &x.buckets[int(key>>1)&(len(x.buckets)-1)] }

// Find returns the newest slot with that key, or None.
func (x *Index[K]) Find(key K) int {
	if x.used == 0 {
		return None
	}
	return x.search(*x.bucket(key), key)
}

// FindNext returns a further slot with the same key as slot, or None.
func (x *Index[K]) FindNext(slot int) int { return x.search(x.cells[slot].next, x.cells[slot].key) }

func (x *Index[K]) search(link int32, key K) int {
	for link != 0 && x.cells[link-1].key != key {
		link = x.cells[link-1].next
	}
	return int(link) - 1
}

// Add returns a new slot for key, even if it has one already.
func (x *Index[K]) Add(key K) int {
	if x.free == 0 {
		x.grow()
	}
	slot, head := x.free, x.bucket(key)
	c := &x.cells[slot-1]
	x.free, *c, *head = c.next, cell[K]{key, *head, true}, slot
	x.used++
	return int(slot) - 1
}

// grow makes one more slot, which is free.
func (x *Index[K]) grow() {
	// Sparse buckets keep most searches to one well-predicted branch.
	if x.used*5 >= 2*len(x.buckets) {
		x.rehash()
	}
	x.cells = Extend(x.cells, math.MaxInt)
	x.free = int32(len(x.cells))
}

// Remove frees a slot that is in use.
func (x *Index[K]) Remove(slot int) {
	c := &x.cells[slot]
	link := x.bucket(c.key)
	for int(*link) != slot+1 {
		link = &x.cells[*link-1].next
	}
	*link = c.next
	c.next, c.used = x.free, false
	x.free = int32(slot + 1)
	x.used--
}

// rehash keeps the order within a key, so that a search does not depend on which slots were free.
func (x *Index[K]) rehash() {
	old := x.buckets
	x.buckets = make([]int32, max(4, 2*len(old)))
	for i, link := range old {
		ends := [2]*int32{&x.buckets[i], &x.buckets[i+len(old)]}
		for link != 0 {
			c := &x.cells[link-1]
			end := &ends[min(int(c.key>>1)&len(old), 1)]
			**end, *end, link, c.next = link, &c.next, c.next, 0
		}
	}
}

// InUse reports whether a slot has been handed out and not freed.
func (x *Index[K]) InUse(slot int) bool {
	return slot >= 0 && slot < len(x.cells) && x.cells[slot].used
}

// Bucket returns the slot at which a search for key would begin, or None.
func (x *Index[K]) Bucket(key K) int {
	if x.used == 0 {
		return None
	}
	return int(*x.bucket(key)) - 1
}
