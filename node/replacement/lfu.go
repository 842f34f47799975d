package replacement

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/slots"
	"github.com/ndnlab/ndnlab/internal/timeq"
	"github.com/ndnlab/ndnlab/node"
)

func init() {
	node.RegisterReplacement(node.Scheme{
		Name:    "lfu",
		Aliases: []string{"in-cache-lfu"},
		Doc:     "evict the chunk with the fewest hits since it came in; of equals, the least recently used",
		Source:  "the in-cache LFU of Icarus",
	}, func(node.Router) node.Replacement { return &lfu{} })
}

type lfu struct {
	counts []int64 // by slot
	// The queue's times are counts. It keeps equals in the order that they were set.
	queue timeq.Queue
}

func (l *lfu) set(slot int, count int64) {
	l.counts = slots.Grow(l.counts, slot)
	l.counts[slot] = count
	l.queue.Set(slot, time.Duration(count))
}

func (l *lfu) Insert(c node.Chunk) { l.set(c.Slot, 1) }
func (l *lfu) Hit(c node.Chunk)    { l.set(c.Slot, l.counts[c.Slot]+1) }
func (l *lfu) Remove(c node.Chunk) { l.queue.Remove(c.Slot) }
func (l *lfu) Victim() int         { return l.queue.First() }
