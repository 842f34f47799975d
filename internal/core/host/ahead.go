package host

import (
	"github.com/ndnlab/ndnlab/internal/core/forwarder"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

// Visits are calls that are soon to come, each of Receive or of Advance.
type Visits struct {
	hosts   []*Host
	routers []forwarder.Visit
	asking  []*traffic.Consumers
}

// Add notes a packet that will come from a face, or with nil a wake.
func (v *Visits) Add(h *Host, from node.Face, p *wire.Packet) {
	v.hosts, v.routers = append(v.hosts, h), append(v.routers, forwarder.Visit{Packet: p, Face: from})
}

// ReadAhead brings what the visits will need into the processor's cache, and forgets them. It changes
// no host. The sum means nothing, but keeps the compiler from leaving the reads out.
func (v *Visits) ReadAhead() (sum int) {
	for i, h := range v.hosts {
		v.routers[i].Router = h.router
		sum += len(h.links) + len(h.markers) + int(h.config.Begin+h.due) + len(h.config.Run.Catalogs) + int(h.counters.Measured.Hits+h.counters.Measured.Interests)
	}
	sum += v.readLinks() + forwarder.ReadAhead(v.routers) + v.readLinks()
	for i, h := range v.hosts {
		if r := &v.routers[i]; r.Packet == nil || r.Face == node.Local {
			v.asking = append(v.asking, &h.consumers)
		}
	}
	sum += traffic.ReadAhead(v.asking)
	v.hosts, v.routers, v.asking = v.hosts[:0], v.routers[:0], v.asking[:0]
	return sum
}

func (v *Visits) readLinks() (sum int) {
	for i, h := range v.hosts {
		if face := v.routers[i].Face; uint(face) < uint(len(h.links)) {
			l := &h.links[face]
			sum += int(l.Delay()) + int(l.counts[1].received)
		}
	}
	return sum
}
