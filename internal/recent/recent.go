// Package recent is a table of bounded size that forgets the name used longest ago.
package recent

import (
	"github.com/ndnlab/ndnlab/internal/slots"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Table holds a value for each of the keys that were used most recently. A
// pointer into it is valid until the next Use.
type Table[V any] struct {
	limit  int
	index  slots.Index
	order  slots.List
	values []V // by slot
}

// New returns a table of at most limit keys, which is positive. It grows as needed.
func New[V any](limit int) *Table[V] { return &Table[V]{limit: limit} }

// Len counts the keys that are remembered.
func (t *Table[V]) Len() int { return t.index.Len() }

// Find returns a key's value, or nil. It does not count as a use.
func (t *Table[V]) Find(key ndn.Key) *V {
	if slot := t.index.Find(key); slot != slots.None {
		return &t.values[slot]
	}
	return nil
}

// Use returns a key's value, which is zero if it was not remembered.
func (t *Table[V]) Use(key ndn.Key) *V {
	slot := t.index.Find(key)
	if slot != slots.None {
		t.order.MoveToFront(slot)
		return &t.values[slot]
	}
	if t.index.Len() == t.limit {
		t.remove(t.order.Back())
	}
	slot = t.index.Add(key)
	t.order.PushFront(slot)
	t.values = slots.Grow(t.values, slot)
	return &t.values[slot]
}

// Take forgets a key and returns its value, which is zero if it was not remembered.
func (t *Table[V]) Take(key ndn.Key) (value V) {
	if slot := t.index.Find(key); slot != slots.None {
		value = t.values[slot]
		t.remove(slot)
	}
	return value
}

func (t *Table[V]) remove(slot int) {
	var zero V
	t.values[slot] = zero
	t.order.Remove(slot)
	t.index.Remove(slot)
}
