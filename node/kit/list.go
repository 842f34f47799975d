package kit

// List is an order of slots, from front to back. A slot is in it at most once.
// The zero value is empty.
type List struct {
	// Slot s is at s+1; place 0 joins the two ends.
	links []link
	size  int
}

type link struct{ prev, next int32 }

// Len counts the slots in the list.
func (l *List) Len() int { return l.size }

// Front returns the first slot, or None.
func (l *List) Front() int {
	if l.size == 0 {
		return None
	}
	return l.Next(None)
}

// Back returns the last slot, or None.
func (l *List) Back() int {
	if l.size == 0 {
		return None
	}
	return l.Prev(None)
}

// Next returns the slot behind this one, or None.
func (l *List) Next(slot int) int { return int(l.links[slot+1].next) - 1 }

// Prev returns the slot in front of this one, or None.
func (l *List) Prev(slot int) int { return int(l.links[slot+1].prev) - 1 }

// PushFront adds a slot at the front.
func (l *List) PushFront(slot int) { l.InsertAfter(slot, None) }

// PushBack adds a slot at the back.
func (l *List) PushBack(slot int) { l.InsertAfter(slot, l.Back()) }

// InsertAfter adds a slot behind mark, or at the front if mark is None.
func (l *List) InsertAfter(slot, mark int) {
	if slot+1 >= len(l.links) {
		l.links = Grow(l.links, slot+1)
	}
	at, prev := int32(slot+1), int32(mark+1)
	next := l.links[prev].next
	l.links[at] = link{prev, next}
	l.links[prev].next, l.links[next].prev = at, at
	l.size++
}

// Remove takes out a slot that is in the list.
func (l *List) Remove(slot int) {
	k := l.links[slot+1]
	l.links[k.prev].next, l.links[k.next].prev = k.next, k.prev
	l.size--
}

// MoveToFront moves a slot that is in the list.
func (l *List) MoveToFront(slot int) {
	l.Remove(slot)
	l.PushFront(slot)
}
