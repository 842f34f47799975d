package placement

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/rates"
	"github.com/ndnlab/ndnlab/internal/slots"
	"github.com/ndnlab/ndnlab/internal/timeq"
	"github.com/ndnlab/ndnlab/node"
)

func init() {
	node.RegisterPlacement(node.Scheme{
		Name:   "admit",
		Doc:    "keep a chunk only if it is asked for here more often than the least requested one, which it evicts",
		Source: "ndnlab's own",
		Params: []node.Param{
			{Name: "memory", Doc: "counts decay over this many requests for each chunk of the cache", Default: 100, Min: 1, Max: 1e5},
			rates.History,
		},
		Brings: node.ReplacementRole,
	}, func(r node.Router) node.Placement {
		window := time.Duration(r.Params().Float("memory") * float64(max(r.Cache().Capacity(), 1)))
		return &admit{cache: r.Cache(), window: window, seen: rates.New(window, r.Params().Int("history"))}
	})
}

// admit tells the time by the requests that it has seen.
type admit struct {
	cache       node.Cache
	now, window time.Duration
	seen        *rates.Table
	counts      []rates.Count // by slot
	queue       timeq.Queue
}

func (a *admit) OnInterest(i node.Interest) {
	a.now++
	a.seen.Observe(a.now, i.Key())
}

func (a *admit) Keep(d node.Data) bool {
	return a.cache.Len() < a.cache.Capacity() || a.seen.Count(d.Key()).Fades(a.window) > a.queue.Next()
}

func (a *admit) Insert(c node.Chunk) {
	a.counts = slots.Grow(a.counts, c.Slot)
	a.counts[c.Slot] = a.seen.Count(c.Key)
	a.queue.Set(c.Slot, a.counts[c.Slot].Fades(a.window))
}

func (a *admit) Hit(c node.Chunk) {
	a.counts[c.Slot].Add(a.now, a.window, 1)
	a.queue.Set(c.Slot, a.counts[c.Slot].Fades(a.window))
}

func (a *admit) Remove(c node.Chunk) { a.queue.Remove(c.Slot) }
func (a *admit) Victim() int         { return a.queue.First() }
