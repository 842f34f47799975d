package traffic

import "slices"

// queue is first in, first out.
type queue[T any] struct {
	items []T
	first int
}

func (q *queue[T]) len() int  { return len(q.items) - q.first }
func (q *queue[T]) front() *T { return &q.items[q.first] }
func (q *queue[T]) push(v T)  { q.items = append(q.items, v) }

// add appends a value for the caller to fill in.
func (q *queue[T]) add() *T {
	q.items = slices.Grow(q.items, 1)[:len(q.items)+1]
	return &q.items[len(q.items)-1]
}

func (q *queue[T]) pop() T {
	v := q.items[q.first]
	q.drop()
	return v
}

func (q *queue[T]) drop() {
	if q.first++; q.first == len(q.items) {
		q.items, q.first = q.items[:0], 0
	} else if q.first > len(q.items)/2 {
		q.items, q.first = q.items[:copy(q.items, q.items[q.first:])], 0
	}
}
