package traffic

// queue is first in, first out.
type queue[T any] struct {
	items []T
	first int
}

func (q *queue[T]) len() int  { return len(q.items) - q.first }
func (q *queue[T]) front() *T { return &q.items[q.first] }
func (q *queue[T]) push(v T)  { q.items = append(q.items, v) }

func (q *queue[T]) pop() T {
	v := q.items[q.first]
	if q.first++; q.first > len(q.items)/2 {
		q.items, q.first = q.items[:copy(q.items, q.items[q.first:])], 0
	}
	return v
}
