package host

import (
	"github.com/ndnlab/ndnlab/internal/core/link"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/wire"
)

// linkEnd is the sending end of a link. Its counts lie beside it, since each packet needs both.
type linkEnd struct {
	link.Shaper
	counts  [2]linkCounts  // by measured
	mishaps *[2]meter.Face // the other counts, once there are any
}

type linkCounts struct{ packets, bytes, received int64 }

// measured is 1 for a packet that is, and otherwise 0.
func measured(p *wire.Packet) int { return int(p.Flags / wire.Measured & 1) }

func (l *linkEnd) mishap(p *wire.Packet) *meter.Face {
	if l.mishaps == nil {
		l.mishaps = new([2]meter.Face)
	}
	return &l.mishaps[measured(p)]
}

func (l *linkEnd) face(measured int) (f meter.Face) {
	if l.mishaps != nil {
		f = l.mishaps[measured]
	}
	c := &l.counts[measured]
	f.Packets, f.Bytes, f.Received = c.packets, c.bytes, c.received
	return f
}
