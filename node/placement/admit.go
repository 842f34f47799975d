package placement

import (
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/rates"
	"github.com/ndnlab/ndnlab/internal/recent"
	"github.com/ndnlab/ndnlab/internal/slots"
	"github.com/ndnlab/ndnlab/internal/timeq"
	"github.com/ndnlab/ndnlab/node"
)

func init() {
	node.RegisterPlacement(node.Scheme{
		Name:   "admit",
		Doc:    "keep a chunk only if it is asked for here more often than the least requested one, which it evicts; forget quickly when demand changes",
		Source: "ndnlab's own",
		Params: []node.Param{
			{Name: "memory", Doc: "counts decay over this many requests for each chunk of the cache", Default: 200, Min: 1, Max: 1e5},
			rates.History,
		},
		Brings: node.ReplacementRole,
	}, func(r node.Router) node.Placement {
		p, capacity := r.Params(), max(r.Cache().Capacity(), 1)
		return &admit{
			router: r,
			window: time.Duration(p.Float("memory") * float64(capacity)),
			absent: recent.New[admitName](p.Int("history")),
			slump:  slump{batch: max(capacity, 50)},
			last:   r.Now(),
		}
	})
}

const (
	// admitMargin is by how many requests a newcomer must lead, so that equals do not take turns.
	admitMargin = 0.5
	// A cached chunk that is silent while admitSilence requests for it were due
	// (a chance of 1 in 3,000) keeps admitRemains of its count.
	admitSilence = 8
	admitRemains = 0.1
)

// admit counts requests with a long memory, which tells close popularities
// apart, and cuts the memory short on evidence that it is out of date.
//
// A router's counts are of the requests that would reach it if those below had
// always held what they hold now. So when a router starts or stops keeping a
// name, its Interest carries the rate that the routers above lose or gain.
type admit struct {
	router node.Router
	// The clock is a count of requests, which jumps ahead to forget. Silences
	// are measured on seen, which does not.
	clock, window, seen time.Duration
	// requests and seconds decay like any name's count, and so measure the memory.
	requests, seconds rates.Count
	last              time.Duration // when the last request came
	slump             slump

	absent    *recent.Table[admitName]
	cached    []rates.Count // by slot
	byCount   timeq.Queue
	bySilence timeq.Queue
}

type admitName struct {
	count rates.Count
	told  rates.Count // the part of it that the routers above have counted
}

func (a *admit) value(c rates.Count) float64 { return c.At(a.clock, a.window) }

// add never takes a count below zero.
func (a *admit) add(c *rates.Count, n float64) { c.Add(a.clock, a.window, max(n, -a.value(*c))) }

func (a *admit) OnInterest(i node.Interest) {
	chunk, hit := a.router.Cache().Find(i.Key())
	a.advance(hit)
	weight := 1.0
	if change := float64(i.Tag().At(0) * a.value(a.seconds)); change != 0 && !math.IsNaN(change) {
		weight += min(change, a.value(a.requests))
	}
	if hit {
		a.add(&a.cached[chunk.Slot], weight)
		a.rank(chunk.Slot)
	} else {
		a.add(&a.absent.Use(i.Key()).count, weight)
	}
}

func (a *admit) advance(hit bool) {
	now := a.router.Now()
	a.clock++
	a.seen++
	a.add(&a.requests, 1)
	a.add(&a.seconds, (now - a.last).Seconds())
	a.last = now
	if a.slump.observe(hit) {
		// All that went before now weighs as much as half a batch.
		excess := a.value(a.requests) / (float64(a.slump.batch) / 2)
		a.clock += time.Duration(float64(a.window) * math.Log(max(excess, 1)))
	}
	for a.bySilence.Next() < a.seen {
		slot := a.bySilence.First()
		a.add(&a.cached[slot], (admitRemains-1)*a.value(a.cached[slot]))
		a.rank(slot)
	}
}

func (a *admit) rank(slot int) {
	count := a.cached[slot]
	a.byCount.Set(slot, count.Fades(a.window))
	gap := max(a.value(a.requests), 1) / a.value(count)
	a.bySilence.Set(slot, a.seen+time.Duration(min(admitSilence*gap, 1<<60)))
}

func (a *admit) wants(name *admitName) bool {
	if cache := a.router.Cache(); cache.Len() < cache.Capacity() {
		return true
	}
	return name != nil && a.value(name.count) > a.value(a.cached[a.Victim()])+admitMargin
}

func (a *admit) OnMiss(i node.Interest) {
	i.Tag().Clear()
	name := a.absent.Use(i.Key())
	change := -a.value(name.told)
	if a.wants(name) {
		name.told = rates.Count{}
	} else {
		change += a.value(name.count)
		name.told = name.count
	}
	// The Interest itself counts as one.
	if seconds := a.value(a.seconds); math.Abs(change-1) > 0.01 && seconds > 0 {
		i.Tag().Set(0, (change-1)/seconds)
	}
}

func (a *admit) Keep(d node.Data) bool { return a.wants(a.absent.Find(d.Key())) }

func (a *admit) Insert(c node.Chunk) {
	a.cached = slots.Grow(a.cached, c.Slot)
	a.cached[c.Slot] = a.absent.Take(c.Key).count
	a.rank(c.Slot)
}

// Hit has nothing to add to OnInterest.
func (*admit) Hit(node.Chunk) {}

func (a *admit) Remove(c node.Chunk) {
	a.absent.Use(c.Key).count = a.cached[c.Slot]
	a.byCount.Remove(c.Slot)
	a.bySilence.Remove(c.Slot)
}

func (a *admit) Victim() int { return a.byCount.First() }

func (a *admit) Values(report func(string, float64)) {
	report("remembered_requests", a.value(a.requests))
	report("slumps", float64(a.slump.count))
}
