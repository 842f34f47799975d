package sim

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// An agenda sorts its first few events, which are all that a small lab has. The rest wait in a heap.
const (
	mostSorted = 31
	batchSize  = 16 // events that leave the heap together
)

// agenda orders events by time, and equals by when they were added. Unlike a
// kit.Queue it shows which come next, and it cannot remove one.
type agenda struct {
	// sorted has the events before horizon from index 1 to count, the first one last. Index 0 is at Never.
	sorted  [mostSorted + 1]event
	count   uint
	horizon time.Duration
	serial  uint64
	heap    []event // with four children each
}

type event struct {
	at     time.Duration
	serial uint64
	id     int
}

func (e *event) before(other *event) bool {
	return e.at < other.at || e.at == other.at && e.serial < other.serial
}

func newAgenda() agenda {
	return agenda{sorted: [mostSorted + 1]event{{at: plan.Never}}, horizon: plan.Never}
}

func (a *agenda) len() int { return int(a.count) + len(a.heap) }

// first is at Never if there is none.
func (a *agenda) first() *event { return &a.sorted[a.count&mostSorted] }

// upcoming are the next events, the first one last.
func (a *agenda) upcoming() []event { return a.sorted[1 : a.count+1] }

// add gives the event the next serial.
func (a *agenda) add(at time.Duration, id int) {
	a.serial++
	if at >= a.horizon || a.count == mostSorted {
		a.addFar(event{at, a.serial, id})
		return
	}
	i := a.count
	for ; a.sorted[i&mostSorted].at <= at; i-- {
		a.sorted[(i+1)&mostSorted] = a.sorted[i&mostSorted]
	}
	a.sorted[(i+1)&mostSorted] = event{at, a.serial, id}
	a.count++
}

// addFar puts an event in the heap, along with all that are sorted if it comes before some of those.
func (a *agenda) addFar(e event) {
	a.push(e)
	if e.at < a.sorted[1].at {
		for _, e := range a.upcoming() {
			a.push(e)
		}
		a.refill()
	}
	a.horizon = a.heap[0].at
}

// drop removes the first event. It reports whether a new batch has been sorted.
func (a *agenda) drop() bool {
	if a.count--; a.count > 0 || len(a.heap) == 0 {
		return false
	}
	a.refill()
	return true
}

func (a *agenda) refill() {
	a.count, a.horizon = uint(min(len(a.heap), batchSize)), plan.Never
	for i := a.count; i > 0; i-- {
		a.sorted[i] = a.pop()
	}
	if len(a.heap) > 0 {
		a.horizon = a.heap[0].at
	}
}

// sift keeps only the events that are still wanted.
func (a *agenda) sift(wanted func(*event) bool) {
	all := append(a.heap, a.upcoming()...)
	a.heap = all[:0]
	for _, e := range all {
		if wanted(&e) {
			a.push(e)
		}
	}
	a.refill()
}

func (a *agenda) push(e event) {
	i := len(a.heap)
	a.heap = append(a.heap, e)
	for ; i > 0 && e.before(&a.heap[(i-1)/4]); i = (i - 1) / 4 {
		a.heap[i] = a.heap[(i-1)/4]
	}
	a.heap[i] = e
}

func (a *agenda) pop() event {
	first, last := a.heap[0], a.heap[len(a.heap)-1]
	heap, i := a.heap[:len(a.heap)-1], 0
	for child := 1; child < len(heap); child = 4*i + 1 {
		least := child
		for c := child + 1; c < min(child+4, len(heap)); c++ {
			if heap[c].before(&heap[least]) {
				least = c
			}
		}
		if !heap[least].before(&last) {
			break
		}
		heap[i], i = heap[least], least
	}
	a.heap[i], a.heap = last, heap
	return first
}
