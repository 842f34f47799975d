// Package forwarder is the NDN forwarder: a single-threaded state machine with no
// I/O and no clock. Packets and the time go in; packets come out through Env.
package forwarder

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/seed"
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/link"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
)

// Env is what surrounds a forwarder. Its methods must not call the Router.
type Env interface {
	// Send must neither change the packet nor keep it.
	Send(to node.Face, p *wire.Packet)
	// Produce answers an Interest as a catalog's origin: it fills in data's
	// name, key and content, or reports that there is no such chunk.
	Produce(catalog int, interest, data *wire.Packet) bool
}

// Counters are kept apart for measured requests and for the rest.
type Counters struct{ Measured, Rest meter.Counters }

// For returns the counters that a packet belongs to.
func (c *Counters) For(p *wire.Packet) *meter.Counters {
	if p.Has(wire.Measured) {
		return &c.Measured
	}
	return &c.Rest
}

// Config describes a router.
type Config struct {
	Run      *plan.Run
	Plan     *plan.Router
	Env      Env
	Counters *Counters // outlive a router that restarts
	*Scratch           // or nil
	// Others returns another router of the lab, or nil if it is stopped. It is set only in virtual time.
	Others func(id int) *Router
}

// Router is one forwarder.
type Router struct {
	Config
	now   time.Duration
	links uint            // how many the plan has
	count *meter.Counters // those of whatever is being handled
	rng   rand.PCG

	fib   fib
	pit   *pit
	store store
	seen  *seen // made by the first mark

	neighbors  []node.Neighbor // made when a scheme first asks
	schemes    []*scheme
	placement  bound[node.Placement]
	forwarding bound[node.Forwarding]
	plainly    bool // the forwarding is best-route, which need not be asked
	hooks      *hooks
	timers     slots.Pool[timer]
	timersDue  kit.Queue[time.Duration]
}

// Scratch is space for the packet being handled. The routers of one goroutine may share it.
type Scratch struct {
	running          *scheme // the one being called, if any
	interest, waiter interestView
	data             dataView
	reply, aside     wire.Packet
	matches          []*entry
	pits             slots.Spares[pit]
}

// New makes a router with empty tables.
func New(now time.Duration, c Config, routes []plan.Route) (r *Router, err error) {
	r = &Router{Config: c, now: now, hooks: &noHooks, pit: &noPIT, links: uint(len(c.Plan.Faces)), rng: seed.Stream(c.Run.Seed, seed.Forwarder, uint64(c.Plan.ID), uint64(now))}
	r.countByTime()
	r.SetRoutes(routes)
	if r.Scratch == nil {
		r.Scratch = &Scratch{}
	}
	r.interest.tag.Scratch, r.waiter.tag.Scratch, r.data.tag.Scratch = r.Scratch, r.Scratch, r.Scratch
	defer func() {
		if p := recover(); p != nil {
			r, err = nil, r.Blame(p)
		}
	}()
	if err := r.startSchemes(); err != nil {
		return nil, fmt.Errorf("router %q: %w", c.Plan.Name, err)
	}
	return r, nil
}

// Receive handles a packet, which it may change.
func (r *Router) Receive(now time.Duration, from node.Face, p *wire.Packet) {
	r.now, r.count = max(r.now, now), r.Counters.For(p)
	switch p.Kind {
	case wire.Interest:
		r.onInterest(from, p)
	case wire.Data:
		r.onData(from, p)
	case wire.Nack:
		r.onNack(from, p)
	case wire.Message:
		r.onMessage(from, p)
	case wire.Push:
		r.onPush(from, p)
	}
}

// Next returns when Advance next has something to do.
func (r *Router) Next() time.Duration { return min(r.pit.due.Min(), r.timersDue.Min()) }

// Advance does what has come due.
func (r *Router) Advance(now time.Duration) {
	r.now = max(r.now, now)
	for r.pit.due.Min() <= now {
		r.onDeadline(r.pit.entries[r.pit.due.First()])
	}
	for r.timersDue.Min() <= now {
		slot := r.timersDue.Pop()
		t := *r.timers.At(slot)
		r.timers.Release(slot)
		r.countByTime()
		r.running = t.owner
		t.call()
		r.running = nil
	}
}

func (r *Router) countByTime() { r.countAs(r.Run.Measures(r.now)) }

func (r *Router) countAs(measured bool) {
	if r.count = &r.Counters.Rest; measured {
		r.count = &r.Counters.Measured
	}
}

func (r *Router) countOverhead(p *wire.Packet) {
	if p.Has(wire.Prefetch) {
		return // the sending host counts these
	}
	r.count.OverheadPackets++
	size := p.Size()
	r.count.OverheadBytes += int64(size - p.TagSize(size) + link.FrameOverhead) // the sending host counts all tags
}

func (r *Router) takesPart(route *plan.Route) bool { return r.store.capacity > 0 && !route.Origin }

func (r *Router) isLink(f node.Face) bool { return uint(f) < r.links }
