package placement

import (
	"math"
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
)

func init() {
	node.RegisterPlacement(node.Scheme{
		Name:   "admit",
		Doc:    "keep a chunk only if it is asked for here more often than the least requested one, which it evicts; forget quickly when demand changes",
		Source: "ndnlab's own",
		Params: []node.Param{
			{Name: "memory", Doc: "counts decay over this many requests for each chunk of the cache", Default: 200, Min: 1, Max: 1e5},
			kit.HistoryParam(),
		},
		Brings: node.ReplacementRole,
	}, func(r node.Router) node.Placement {
		p, capacity := r.Params(), max(node.RoomOf(r).Chunks, 1)
		return &admit{
			router: r,
			window: time.Duration(p.Float("memory") * float64(capacity)),
			absent: kit.NewRecent[admitName](p.Int("history")),
			regret: newRegret(capacity),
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
	requests, seconds kit.Count
	last              time.Duration // when the last request came
	regret            regret
	resets            int

	absent    *kit.Recent[admitName]
	cached    []admitName // by slot
	byCount   kit.Queue[time.Duration]
	bySilence kit.Queue[time.Duration]
}

type admitName struct {
	count kit.Count
	told  kit.Count     // the part of it that the routers above have counted
	asked time.Duration // on seen; 0 for never
}

func (a *admit) value(c kit.Count) float64 { return c.At(a.clock, a.window) }

// add never takes a count below zero.
func (a *admit) add(c *kit.Count, n float64) { c.Add(a.clock, a.window, max(n, -a.value(*c))) }

func (a *admit) OnInterest(i node.Interest) {
	a.advance()
	var name *admitName
	chunk, hit := a.router.Cache().Find(i.Key())
	if hit {
		name = &a.cached[chunk.Slot]
	} else {
		name = a.absent.Use(i.Key())
	}
	if name.asked > 0 && a.regret.observe(i, hit, a.seen-name.asked) {
		a.forget()
	}
	name.asked = a.seen
	weight := 1.0
	if change := float64(i.Tag().At(0) * a.value(a.seconds)); change != 0 && !math.IsNaN(change) {
		weight += min(change, a.value(a.requests))
	}
	a.add(&name.count, weight)
	if hit {
		a.rank(chunk.Slot)
	}
}

func (a *admit) advance() {
	now := a.router.Now()
	a.clock++
	a.seen++
	a.add(&a.requests, 1)
	a.add(&a.seconds, (now - a.last).Seconds())
	a.last = now
	for a.bySilence.Min() < a.seen {
		slot := a.bySilence.First()
		count := &a.cached[slot].count
		a.add(count, (admitRemains-1)*a.value(*count))
		a.rank(slot)
	}
}

// forget leaves all that went before the weight of one request for each chunk of the cache.
func (a *admit) forget() {
	excess := a.value(a.requests) / float64(max(a.regret.capacity, 50))
	a.clock += time.Duration(float64(a.window) * math.Log(max(excess, 1)))
	a.resets++
}

func (a *admit) rank(slot int) {
	count := a.cached[slot].count
	a.byCount.Set(slot, count.Fades(a.window))
	gap := max(a.value(a.requests), 1) / a.value(count)
	a.bySilence.Set(slot, a.seen+time.Duration(min(admitSilence*gap, 1<<60)))
}

func (a *admit) wants(name *admitName) bool {
	if node.RoomOf(a.router).Free() > 0 {
		return true
	}
	return name != nil && a.value(name.count) > a.value(a.cached[a.Victim()].count)+admitMargin
}

func (a *admit) OnMiss(i node.Interest) {
	i.Tag().Clear()
	name := a.absent.Use(i.Key())
	change := -a.value(name.told)
	if a.wants(name) {
		name.told = kit.Count{}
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
	a.cached = kit.Grow(a.cached, c.Slot)
	name := a.absent.Take(c.Key)
	a.cached[c.Slot] = admitName{count: name.count, asked: name.asked}
	a.rank(c.Slot)
}

// Hit has nothing to add to OnInterest.
func (*admit) Hit(node.Chunk) {}

func (a *admit) Remove(c node.Chunk) {
	*a.absent.Use(c.Key) = a.cached[c.Slot]
	a.byCount.Remove(c.Slot)
	a.bySilence.Remove(c.Slot)
}

func (a *admit) Victim() int { return a.byCount.First() }

func (a *admit) Values(report func(string, float64)) {
	report("remembered_requests", a.value(a.requests))
	report("resets", float64(a.resets))
}
