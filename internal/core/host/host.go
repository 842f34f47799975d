// Package host is one whole router with no I/O: its forwarder, consumers,
// producer and the sending ends of its links. The simulator and the daemon
// differ only in where its time and its packets come from.
package host

import (
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/seed"
	"github.com/ndnlab/ndnlab/internal/core/forwarder"
	"github.com/ndnlab/ndnlab/internal/core/link"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/relay"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Output takes a host's packets. It must not change or keep them, nor call the Host.
type Output interface {
	// Transmit sends a packet so that it arrives at that time.
	Transmit(face node.Face, p *wire.Packet, at time.Duration)
}

// Config describes a host.
type Config struct {
	Run    *plan.Run
	Router *plan.Router
	Output Output
	// KernelShapes leaves all but a link's being down to netem.
	KernelShapes bool
	// Begin is when real packets begin, after a warm-up that is only replayed.
	Begin time.Duration
	// OnRequest, if set, sees every request as it ends. It must not keep it.
	OnRequest func(*meter.Request)
	// Shared, if set, is used by all the hosts of one goroutine together.
	Shared *Shared
}

// Shared is what would be wasteful to have once for each host.
type Shared struct {
	Requests *meter.Requests
	Traffic  traffic.Shared
	Scratch  forwarder.Scratch
	// Hosts, if set, has them all by ID, for a scheme that is an oracle.
	Hosts []*Host

	producer traffic.Producer
}

// Host is one router. Faces past those of its plan are applications or foreign
// forwarders: they are not shaped, and not counted as links.
type Host struct {
	// What every packet needs comes first.
	now    time.Duration
	router *forwarder.Router // nil while stopped
	links  []linkEnd
	due    time.Duration // when the consumers or the changes next have something to do
	// stirred means that the consumers may have an Interest ready, or another time that is due.
	stirred bool
	// relay, if set, takes the Interests that router would. That then only passes on schemes' messages.
	relay    *relay.Relay
	markers  []link.Marker // by link; only where some consumer heeds marks
	config   Config
	counters forwarder.Counters // without their faces

	consumers traffic.Consumers
	foreign   Foreign
	apps      *apps // made by an application's first Interest

	changes           []plan.Change
	routes, appRoutes []plan.Route
	rerouted          bool
}

// New makes a host at time 0.
func New(c Config) (*Host, error) {
	if c.Shared == nil {
		c.Shared = &Shared{Requests: meter.NewRequests(len(c.Run.Catalogs))}
	}
	faces := c.Router.Faces
	h := &Host{config: c, links: make([]linkEnd, len(faces)), changes: c.Router.Changes, routes: c.Router.Routes}
	for i := range faces {
		h.links[i].Rand = seed.Stream(c.Run.Seed, seed.Link, uint64(c.Router.ID), uint64(i))
		h.links[i].Reshape(&faces[i].Shape)
	}
	if c.Run.Any(func(c *plan.Catalog) bool { return c.AIMD }) {
		h.markers = make([]link.Marker, len(faces))
	}
	h.consumers.Start(c.Run, c.Router, &c.Shared.Traffic, c.Shared.Requests, c.OnRequest)
	h.lookAhead()
	return h, h.start()
}

func (h *Host) start() (err error) {
	c := forwarder.Config{Run: h.config.Run, Plan: h.config.Router, Env: (*env)(h), Counters: &h.counters, Scratch: &h.config.Shared.Scratch}
	if shared := h.config.Shared; shared.Hosts != nil {
		c.Others = func(id int) *forwarder.Router { return shared.Hosts[id].router }
	}
	h.router, err = forwarder.New(h.now, c, h.Routes())
	return err
}

// Routes lists those of the lab as they are now, and then the applications'.
func (h *Host) Routes() []plan.Route { return append(slices.Clip(h.routes), h.appRoutes...) }

// Receive handles a packet from a face. It may change the packet.
func (h *Host) Receive(now time.Duration, from node.Face, p *wire.Packet) {
	h.now = max(h.now, now)
	if h.router == nil {
		return
	}
	if int(from) < len(h.links) {
		l := &h.links[from]
		if l.Down {
			return
		}
		l.counts[measured(p)].received++
		if p.Kind == wire.Data || p.Kind == wire.Push {
			p.Hops++
		}
	} else if p.Kind == wire.Data && len(h.links) > 0 {
		p.Server, p.Hops = uint32(h.config.Router.ID), 0 // an application's, which enters the lab here
	} else if p.Kind == wire.Interest && len(h.config.Run.Catalogs) > 0 {
		h.appAsks(from, p)
	}
	p.Flags &^= wire.Retry // only the consumer's own router may know
	if h.relay == nil {
		h.router.Receive(h.now, from, p)
	} else {
		h.toForeign(from, p)
	}
	h.express()
}

// express gives the forwarder the Interests that the consumers have ready.
func (h *Host) express() {
	if h.stirred {
		h.askConsumers()
	}
}

func (h *Host) askConsumers() {
	for h.consumers.HasInterest() {
		switch p := h.consumers.Interest(h.now); {
		case h.router == nil:
			h.consumers.Receive(h.now, p) // anything but Data is a refusal
		case h.relay == nil:
			h.router.Receive(h.now, node.Local, p)
		default:
			h.toForeign(node.Local, p)
		}
	}
	h.stirred = false
	h.lookAhead()
}

func (h *Host) lookAhead() {
	if h.due = h.consumers.Next(); len(h.changes) > 0 {
		h.due = min(h.due, h.changes[0].At)
	}
}

// Next returns when Advance next has something to do, or plan.Never.
func (h *Host) Next() time.Duration {
	if h.router == nil {
		return h.due
	}
	return min(h.due, h.router.Next())
}

// Advance does all that has come due.
func (h *Host) Advance(now time.Duration) {
	h.now = max(h.now, now)
	for next := h.Next(); next <= now; next = h.Next() {
		switch {
		case len(h.changes) > 0 && h.changes[0].At == next:
			h.apply(&h.changes[0])
			h.changes, h.stirred = h.changes[1:], true
		case h.router != nil && h.router.Next() == next:
			h.router.Advance(h.now)
		default:
			h.consumers.Step(h.now)
			h.stirred = true
		}
		h.express()
	}
}

// Request adds an arrival from a trace. They must come in order, and may come early.
func (h *Host) Request(a *plan.Arrival) {
	h.consumers.Feed(a)
	h.lookAhead()
}

// Get asks for one name, and calls done when the request has ended. An
// object's name stands for its first chunk. Done must not call the Host.
func (h *Host) Get(now time.Duration, name ndn.Name, done func(*meter.Request)) {
	h.now = max(h.now, now)
	h.consumers.Get(h.now, name, done)
	h.askConsumers()
}

// Settled says that the run's automatic warm-up has just been ended.
func (h *Host) Settled() {
	h.consumers.Settled()
	h.lookAhead()
}

// Done reports whether the measured time is over and no object is still open.
func (h *Host) Done(now time.Duration) bool { return h.consumers.Done(now) }
