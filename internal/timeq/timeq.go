// Package timeq is a queue of slots by time. Of equal times, the one set first
// comes first, which keeps runs deterministic and links in order.
package timeq

import (
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/slots"
)

// Queue is a binary heap. The zero value is empty.
type Queue struct {
	heap   []item
	places []int32 // by slot: its index in heap plus one, or 0
	serial uint64
}

type item struct {
	at     time.Duration
	serial uint64
	slot   int32
}

func (a *item) before(b *item) bool { return a.at < b.at || a.at == b.at && a.serial < b.serial }

// Len counts the slots in the queue.
func (q *Queue) Len() int { return len(q.heap) }

// Next returns the earliest time. For an empty queue that is plan.Never.
func (q *Queue) Next() time.Duration {
	if len(q.heap) == 0 {
		return math.MaxInt64
	}
	return q.heap[0].at
}

// First returns the earliest slot of a queue that is not empty.
func (q *Queue) First() int { return int(q.heap[0].slot) }

// Pop removes and returns the earliest slot of a queue that is not empty.
func (q *Queue) Pop() int {
	slot := q.First()
	q.Remove(slot)
	return slot
}

// Set adds a slot, or moves it to a new time.
func (q *Queue) Set(slot int, at time.Duration) {
	if slot >= len(q.places) {
		q.places = slots.Grow(q.places, slot)
	}
	q.serial++
	i := int(q.places[slot]) - 1
	if i < 0 {
		i = len(q.heap)
		q.heap = append(q.heap, item{})
	}
	q.settle(i, item{at, q.serial, int32(slot)})
}

// Remove takes out a slot, if it is in the queue.
func (q *Queue) Remove(slot int) {
	if slot >= len(q.places) || q.places[slot] == 0 {
		return
	}
	i, end := int(q.places[slot])-1, len(q.heap)-1
	q.places[slot] = 0
	last := q.heap[end]
	q.heap = q.heap[:end]
	if i < end {
		q.settle(i, last)
	}
}

// settle puts it where it belongs, starting from the hole at i.
func (q *Queue) settle(i int, it item) {
	heap, places := q.heap, q.places
	move := func(from int) {
		heap[i] = heap[from]
		places[heap[i].slot] = int32(i + 1)
		i = from
	}
	for i > 0 && it.before(&heap[(i-1)/2]) {
		move((i - 1) / 2)
	}
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&it) {
			break
		}
		move(child)
	}
	heap[i] = it
	places[it.slot] = int32(i + 1)
}
