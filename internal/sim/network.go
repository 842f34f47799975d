package sim

import (
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/host"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Options are a run's optional observers.
type Options struct {
	Progress  func(elapsed time.Duration)
	OnRequest func(*meter.Request)
	// OnPacket sees each packet that a link will deliver, as it is sent, and may change it.
	OnPacket func(from, to int, p *wire.Packet)
	// OnInput sees each packet as a router is about to receive it, and OnArrival each request of a trace.
	OnInput   func(router int, at time.Duration, from node.Face, p *wire.Packet)
	OnArrival func(plan.Arrival)
}

// Network is a lab in virtual time.
type Network struct {
	options Options
	now     time.Duration
	shared  host.Shared
	sites   []site
	active  *site // the one being called

	flights  slots.Pool[flight]
	arrivals agenda // of flights
	// underWay counts the flights that belong to requests. Schemes' own may never end.
	underWay int
	wakes    agenda  // of sites, with those that an earlier wake has replaced
	ahead    *reader // only in a large lab
}

// site is a host and the far ends of its links.
type site struct {
	net   *Network
	id    int
	host  *host.Host
	peers []end
	// wake may be too early: putting it off for every packet would cost more
	// than waking in vain now and then.
	wake   time.Duration
	serial uint64 // of that wake
}

type end struct {
	site *site
	face node.Face
}

type flight struct {
	to     end
	packet wire.Packet
}

// New makes the lab's routers, at time 0. It does not read the lab's trace.
func New(lab *plan.Lab, options Options) (*Network, error) {
	n := &Network{options: options, sites: make([]site, len(lab.Routers)), arrivals: newAgenda(), wakes: newAgenda()}
	n.shared.Requests = meter.NewRequests(len(lab.Catalogs))
	if len(n.sites) >= manyRouters {
		n.ahead = &reader{}
	}
	if lab.Oracle != "" {
		n.shared.Hosts = make([]*host.Host, len(lab.Routers))
	}
	for id := range n.sites {
		n.sites[id] = site{net: n, id: id, peers: make([]end, len(lab.Routers[id].Faces)), wake: plan.Never}
	}
	for _, l := range lab.Links {
		from, to := &n.sites[l.From], &n.sites[l.To]
		from.peers[l.FromFace], to.peers[l.ToFace] = end{to, l.ToFace}, end{from, l.FromFace}
	}
	for id := range n.sites {
		s := &n.sites[id]
		var err error
		s.host, err = host.New(host.Config{Run: &lab.Run, Router: &lab.Routers[id], Output: s, OnRequest: options.OnRequest, Shared: &n.shared})
		if err != nil {
			return nil, err
		}
		if n.shared.Hosts != nil {
			n.shared.Hosts[id] = s.host
		}
		s.rearm()
	}
	return n, nil
}

func (s *site) Transmit(face node.Face, p *wire.Packet, at time.Duration) {
	n := s.net
	slot, f := n.flights.Take()
	f.to = s.peers[face]
	f.packet.CopyFrom(p)
	n.arrivals.add(at, slot)
	if p.Kind <= wire.Nack {
		n.underWay++
	}
	if n.options.OnPacket != nil {
		n.options.OnPacket(s.id, f.to.site.id, &f.packet)
	}
}

func (s *site) rearm() {
	if next := s.host.Next(); next < s.wake {
		s.wakeAt(next)
	}
}

func (s *site) wakeAt(at time.Duration) {
	n := s.net
	n.wakes.add(at, s.id)
	if s.wake, s.serial = at, n.wakes.serial; n.wakes.len() > 2*len(n.sites) {
		n.wakes.sift(func(e *event) bool { return e.serial == n.sites[e.id].serial })
	}
}

// step handles the next event if it comes before that time.
func (n *Network) step(before time.Duration) bool {
	for {
		wake, arrival := n.wakes.first(), n.arrivals.first()
		switch {
		case min(wake.at, arrival.at) >= before:
			return false
		case wake.at > arrival.at:
			n.deliver(arrival.at, arrival.id)
			return true
		case n.wake(*wake):
			return true
		}
	}
}

// wake reports whether the event was still its site's.
func (n *Network) wake(e event) bool {
	if n.wakes.drop() && n.ahead != nil {
		n.ahead.wakes(n)
	}
	s := &n.sites[e.id]
	if s.serial != e.serial {
		return false
	}
	n.now, n.active, s.wake = e.at, s, plan.Never
	s.host.Advance(e.at)
	s.rearm()
	return true
}

func (n *Network) deliver(at time.Duration, slot int) {
	if n.arrivals.drop() && n.ahead != nil {
		n.ahead.arrivals(n)
	}
	f := n.flights.At(slot)
	if f.packet.Kind <= wire.Nack {
		n.underWay--
	}
	s := f.to.site
	n.now, n.active = at, s
	if n.options.OnInput != nil {
		n.options.OnInput(s.id, at, f.to.face, &f.packet)
	}
	s.host.Receive(at, f.to.face, &f.packet)
	n.flights.Release(slot)
	s.rearm()
}

// Now is the virtual time.
func (n *Network) Now() time.Duration { return n.now }

// Host returns a router, to look at.
func (n *Network) Host(router int) *host.Host { return n.sites[router].host }

// Advance lets time pass.
func (n *Network) Advance(d time.Duration) {
	until := n.now + d
	for n.step(until + 1) {
	}
	n.now = until
}

// Ask starts a request. The result is filled in once done is true.
func (n *Network) Ask(router int, name ndn.Name) (result *meter.Request, done *bool) {
	result, done = new(meter.Request), new(bool)
	s := &n.sites[router]
	n.active = s
	s.host.Get(n.now, name, func(r *meter.Request) {
		*result, *done = *r, true
		result.Name = slices.Clone(r.Name)
	})
	s.rearm()
	return result, done
}

// Get makes a request, and lets time pass until it has ended.
func (n *Network) Get(router int, name ndn.Name) meter.Request {
	result, done := n.Ask(router, name)
	for !*done && n.step(plan.Never) {
	}
	return *result
}

// Report returns the counts so far.
func (n *Network) Report() *meter.Report { return n.report(false) }

// report lets each router go after the last one, so that a large lab is not held twice.
func (n *Network) report(last bool) *meter.Report {
	report := &meter.Report{Elapsed: n.now, Nodes: make([]meter.Node, len(n.sites)), Requests: n.shared.Requests}
	for id := range n.sites {
		n.active = &n.sites[id]
		if report.Nodes[id] = n.active.host.Snapshot(n.now, true); last {
			n.active.host, n.active = nil, nil
		}
	}
	return report
}
