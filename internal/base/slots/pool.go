package slots

import "slices"

// Pool holds values by slot. A value stays at one address, and is handed out
// again as it was left, so that its buffers are reused.
type Pool[T any] struct {
	values []*T
	free   []int32
}

// Take returns an unused slot and its value.
func (p *Pool[T]) Take() (int, *T) {
	if last := len(p.free) - 1; last >= 0 {
		slot := int(p.free[last])
		p.free = p.free[:last]
		return slot, p.values[slot]
	}
	value := new(T)
	p.values = append(p.values, value)
	return len(p.values) - 1, value
}

// At returns a slot's value.
func (p *Pool[T]) At(slot int) *T { return p.values[slot] }

// Release gives a slot back.
func (p *Pool[T]) Release(slot int) { p.free = append(p.free, int32(slot)) }

// Len counts the slots in use.
func (p *Pool[T]) Len() int { return len(p.values) - len(p.free) }

// Most is above every slot that has been handed out.
func (p *Pool[T]) Most() int { return len(p.values) }

// Extend adds a zero to s. It keeps less in reserve than append, which counts
// where each of a million routers has such a table, and none past most.
func Extend[T any](s []T, most int) []T {
	if n := len(s); n == cap(s) {
		s = append(slices.Grow([]T(nil), min(n+n/3+2, max(most, n+1))), s...)
	}
	var zero T
	return append(s, zero)
}

// MostLent is the most slots of a table that is returned to its Spares. Otherwise all would grow as large as the busiest owner's.
const MostLent = 16

// Spares lends values that most owners need only now and then. The last one
// returned is lent first, since the processor's cache still holds it.
type Spares[T any] struct{ idle []*T }

// Borrow returns a value as it was left, or a new one.
func (s *Spares[T]) Borrow() *T {
	last := len(s.idle) - 1
	if last < 0 {
		return new(T)
	}
	value := s.idle[last]
	s.idle = s.idle[:last]
	return value
}

// Return takes a value back.
func (s *Spares[T]) Return(value *T) { s.idle = append(s.idle, value) }

// Assign copies into a buffer. Unlike append, it writes no pointer once the buffer has grown.
func Assign[S ~[]E, E any](buffer *S, from S) {
	if len(from) > cap(*buffer) {
		*buffer = make(S, 0, (len(from)+7)&^7)
	}
	*buffer = (*buffer)[:len(from)]
	copy(*buffer, from)
}
