package kit

import (
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Recent holds a value for each of the keys that were used most recently. A
// pointer into it is valid until the next Use.
type Recent[V any] struct {
	limit  int
	index  slots.Index[ndn.Key]
	order  List
	values []V // by slot
}

// NewRecent returns a table of at most limit keys, which is positive. It grows as needed.
func NewRecent[V any](limit int) *Recent[V] { return &Recent[V]{limit: limit} }

// Len counts the keys that are remembered.
func (t *Recent[V]) Len() int { return t.index.Len() }

// Find returns a key's value, or nil. It does not count as a use.
func (t *Recent[V]) Find(key ndn.Key) *V {
	if slot := t.index.Find(key); slot != None {
		return &t.values[slot]
	}
	return nil
}

// Use returns a key's value, which is zero if it was not remembered.
func (t *Recent[V]) Use(key ndn.Key) *V {
	slot := t.index.Find(key)
	if slot != None {
		t.order.MoveToFront(slot)
		return &t.values[slot]
	}
	if t.index.Len() == t.limit {
		t.remove(t.order.Back())
	}
	slot = t.index.Add(key)
	t.order.PushFront(slot)
	t.values = Grow(t.values, slot)
	return &t.values[slot]
}

// Take forgets a key and returns its value, which is zero if it was not remembered.
func (t *Recent[V]) Take(key ndn.Key) (value V) {
	if slot := t.index.Find(key); slot != None {
		value = t.values[slot]
		t.remove(slot)
	}
	return value
}

func (t *Recent[V]) remove(slot int) {
	var zero V
	t.values[slot] = zero
	t.order.Remove(slot)
	t.index.Remove(slot)
}
