package traffic

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/seed"
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Consumers are all the consumers of one router. They never call the
// forwarder: whoever owns both takes Interests from Interest.
type Consumers struct {
	// Sums are the measured requests of these consumers alone.
	Sums meter.Sums
	// Arrived is the content that came to them within the measured time.
	Arrived int64

	run       *plan.Run
	router    int
	routes    []plan.Route // as the lab starts: one for each origin, catalog by catalog
	counts    *meter.Requests
	onRequest func(*meter.Request)
	nonces    rand.PCG

	sources sources
	fed     queue[plan.Arrival]
	flows   []*flow // by catalog

	shared *Shared
	*underway
}

// underway is the requests that have not ended. Consumers borrow one for as long as they have any.
type underway struct {
	fetches  slots.Pool[fetch]
	requests slots.Pool[request]
	timeouts kit.Queue[time.Duration]
	ready    queue[int] // requests to send
}

// idle is that of all consumers that have no request, and is never changed.
var idle underway

func (c *Consumers) borrow() {
	if c.underway == &idle {
		c.underway = c.shared.spares.Borrow()
	}
}

// fetch is an object on its way.
type fetch struct {
	arrival      plan.Arrival
	chunks, next int
	open         int
	bytes        int64
	failed       bool
}

type request struct {
	meter.Request
	fetch   int // or None, for Get
	nonce   uint32
	size    uint32 // if a trace gives one
	waiting bool
	tries   int // further ones, which the catalog's retries limit
	done    func(*meter.Request)

	// Only with congestion control:
	flow          *flow
	sent, expires time.Duration
	resending     bool
}

// Start starts a router's consumers. OnRequest may be nil.
func (c *Consumers) Start(run *plan.Run, router *plan.Router, shared *Shared, counts *meter.Requests, onRequest func(*meter.Request)) {
	*c = Consumers{run: run, router: router.ID, counts: counts, onRequest: onRequest, shared: shared, underway: &idle, nonces: seed.Stream(run.Seed, seed.Nonces, uint64(router.ID))}
	c.sources.add(run, router, shared)
	if c.routes = router.Routes; run.Auto {
		counts.Start = run.Warmup
	}
}

// Settled says that the run's automatic warm-up has just been ended.
func (c *Consumers) Settled() {
	c.counts.Start = c.run.Warmup
	for i, s := range c.sources.list {
		s.endWarmup(c.run)
		c.sources.due.Set(i, s.at)
	}
}

// Feed adds an arrival from a trace. They must come in order of time.
func (c *Consumers) Feed(a *plan.Arrival) {
	if a.At < c.run.End() {
		c.fed.add().Set(a)
	}
}

// Open counts the objects being fetched.
func (c *Consumers) Open() int { return c.fetches.Len() }

// Done reports whether all that the run asks of these consumers has ended.
func (c *Consumers) Done(now time.Duration) bool {
	return now >= c.run.End() && c.Open() == 0 && c.nextArrival() == plan.Never
}

func (c *Consumers) nextArrival() time.Duration {
	if c.fed.len() > 0 {
		return min(c.fed.front().At, c.sources.due.Min())
	}
	return c.sources.due.Min()
}

// Next returns when Step next has something to do.
func (c *Consumers) Next() time.Duration { return min(c.timeouts.Min(), c.nextArrival()) }

// Step does the one thing that Next announced.
func (c *Consumers) Step(now time.Duration) {
	switch next := c.nextArrival(); {
	case c.timeouts.Min() <= next:
		slot := c.timeouts.Pop()
		switch r := c.requests.At(slot); {
		case !r.waiting:
			c.ready.push(slot) // its pause is over
		case r.flow == nil:
			c.retry(now, slot, false)
		default:
			c.timeOut(now, slot)
		}
	case next == c.sources.due.Min():
		var a plan.Arrival
		if c.sources.take(&a) {
			c.start(&a)
		}
	default:
		c.start(c.fed.front())
		c.fed.drop()
	}
}

func (c *Consumers) start(a *plan.Arrival) {
	catalog := &c.run.Catalogs[a.Catalog]
	c.borrow()
	slot, f := c.fetches.Take()
	f.arrival.Set(a)
	f.chunks, f.next, f.open, f.bytes, f.failed = Wanted(c.run, a), 0, 0, 0, false
	if w := c.flowOf(a.Catalog); w != nil {
		w.wake(a.At)
		w.turns.push(slot)
		c.fill(w, a.At)
		return
	}
	for f.next < min(f.chunks, max(catalog.Window, 1)) {
		c.askNext(slot, a.At)
	}
}

func (c *Consumers) askNext(slot int, due time.Duration) *request {
	f := c.fetches.At(slot)
	a := &f.arrival
	// All of an object's chunks are measured if its start is. Otherwise the
	// number of requests would depend on how fast they are answered.
	r := c.ask(due, a.Catalog, a.Object, c.run.Measures(a.At) && !c.run.Catalogs[a.Catalog].Background)
	r.fetch, r.size = slot, declared(&c.run.Catalogs[a.Catalog], a, f.next)
	r.Name = appendName(r.Name, &c.run.Catalogs[a.Catalog], a.Object, f.next)
	f.next++
	f.open++
	return r
}

func (c *Consumers) ask(due time.Duration, catalog, object int, measured bool) *request {
	slot, r := c.requests.Take()
	r.Name = r.Name[:0]
	r.Due, r.Router, r.Catalog, r.Object, r.Measured, r.Retries = due, c.router, catalog, object, measured, 0
	r.tries, r.flow, r.Dated = 0, nil, false
	c.ready.push(slot)
	return r
}

// Get asks for one name, and calls done when the request has ended.
func (c *Consumers) Get(now time.Duration, name ndn.Name, done func(*meter.Request)) {
	catalog, object := -1, 0
	for i := range c.run.Catalogs {
		if o, chunk, ok := ParseName(&c.run.Catalogs[i], name); ok {
			catalog, object = i, o
			name = ChunkName(&c.run.Catalogs[i], o, max(chunk, 0))
			break
		}
	}
	c.borrow()
	r := c.ask(now, catalog, object, c.run.Measures(now))
	r.Name, r.fetch, r.size, r.done = append(r.Name, name...), slots.None, 0, done
}

func (c *Consumers) finish(now time.Duration, slot int) {
	r := c.requests.At(slot)
	r.waiting, r.Latency = false, now-r.Due
	if r.Distance = 0; r.Measured && r.Catalog >= 0 {
		r.Distance = c.distance(r.Catalog, r.Object)
	}
	if r.fetch == slots.None || !c.run.Catalogs[r.Catalog].Background {
		c.count(now, r)
	}
	if r.fetch == slots.None {
		r.done(&r.Request)
		r.done = nil
	} else {
		c.progress(now, r)
	}
	if c.requests.Release(slot); c.requests.Len() == 0 && c.fetches.Len() == 0 && c.requests.Most() <= slots.MostLent {
		c.shared.spares.Return(c.underway)
		c.underway = &idle
	}
}

func (c *Consumers) count(now time.Duration, r *request) {
	c.counts.Count(&r.Request)
	if r.Measured {
		c.Sums.Count(&r.Request)
	}
	if r.Catalog >= 0 && c.run.Measures(now) {
		c.Arrived += int64(r.Bytes)
		c.counts.Catalogs[r.Catalog].Arrived += int64(r.Bytes)
	}
	if c.onRequest != nil {
		c.onRequest(&r.Request)
	}
}

func (c *Consumers) progress(now time.Duration, r *request) {
	f := c.fetches.At(r.fetch)
	f.open--
	f.failed = f.failed || r.Outcome == meter.Failed
	f.bytes += int64(r.Bytes)
	w := r.flow
	switch {
	case f.next == f.chunks && f.open == 0:
		if r.Measured {
			c.counts.CountObject(r.Catalog, now-f.arrival.At, f.bytes, f.failed)
		}
		c.fetches.Release(r.fetch)
	case f.next < f.chunks && w == nil:
		c.askNext(r.fetch, now)
	}
	if w != nil {
		w.outstanding--
		w.active = now
		c.fill(w, now)
	}
}

// distance is the hops of a fetch from an object's origin.
func (c *Consumers) distance(catalog, object int) int {
	own, column := &c.run.Catalogs[catalog], 0
	if len(c.routes) > 1 {
		column, _ = slices.BinarySearchFunc(c.routes, catalog, func(r plan.Route, catalog int) int { return r.Catalog - catalog })
		column += object % len(own.Origins)
	}
	if column >= len(c.routes) {
		return 0
	}
	return int(c.routes[column].Hops) + own.OriginHops
}
