package replacement

import (
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
)

func init() {
	node.RegisterReplacement(node.Scheme{
		Name:  "lru",
		Label: "LRU",
		Doc:   "evicts the least recently used chunk",
	}, func(node.Router) node.Replacement { return &lru{} })
}

// lru does not embed fifo: passing a Chunk on to an embedded method stalls the processor.
type lru struct{ order kit.List }

func (l *lru) Insert(c node.Chunk) { l.order.PushFront(c.Slot) }
func (l *lru) Hit(c node.Chunk)    { l.order.MoveToFront(c.Slot) }
func (l *lru) Remove(c node.Chunk) { l.order.Remove(c.Slot) }
func (l *lru) Victim() int         { return l.order.Back() }
