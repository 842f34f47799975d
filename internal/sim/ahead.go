package sim

import (
	"github.com/ndnlab/ndnlab/internal/core/host"
	"github.com/ndnlab/ndnlab/node"
)

// manyRouters is about as many as a processor's cache holds.
const manyRouters = 1000

// reader reads ahead of the events. In a large lab each finds its router's tables in main memory, and
// waits for one after the other. Reading them for a batch of events first lets those waits overlap.
type reader struct {
	visits host.Visits
	sum    int // keeps the compiler from leaving the reads out
}

func (r *reader) arrivals(n *Network) {
	var batch [batchSize]*flight
	flights := batch[:0]
	for _, e := range n.arrivals.upcoming() {
		f := n.flights.At(e.id)
		flights = append(flights, f)
		r.sum += int(f.to.face) + len(f.packet.Name) + len(f.packet.Tags)
	}
	for _, f := range flights {
		s := f.to.site
		r.sum += int(s.peers[0].face+s.peers[f.to.face].face) + int(s.wake)
	}
	for _, f := range flights {
		r.visits.Add(f.to.site.host, f.to.face, &f.packet)
	}
	r.sum += r.visits.ReadAhead()
}

func (r *reader) wakes(n *Network) {
	for _, e := range n.wakes.upcoming() {
		s := &n.sites[e.id]
		if r.visits.Add(s.host, node.Local, nil); len(s.peers) > 0 {
			r.sum += int(s.peers[0].face)
		}
	}
	r.sum += r.visits.ReadAhead()
}
