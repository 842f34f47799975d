package wire

import (
	"encoding/binary"
	"time"
)

// Probe tests a link. It is an idle NDNLP packet, which no forwarder passes on.
type Probe struct {
	Echo bool          // it answers a probe, whose Sent it repeats
	Sent time.Duration // on the prober's own clock
}

const probeHead = "\x64\x0d\xfd\x03\xb8\x09" // typeLink, holding 9 bytes of header 952

// Append appends the probe's datagram.
func (p Probe) Append(b []byte) []byte {
	b = append(b, probeHead+"\x00"...)
	if p.Echo {
		b[len(b)-1] = 1
	}
	return binary.BigEndian.AppendUint64(b, uint64(p.Sent))
}

// ParseProbe reports whether a datagram is a probe.
func ParseProbe(datagram []byte) (Probe, bool) {
	if len(datagram) != len(probeHead)+9 || string(datagram[:len(probeHead)]) != probeHead {
		return Probe{}, false
	}
	value := datagram[len(probeHead):]
	return Probe{value[0] == 1, time.Duration(binary.BigEndian.Uint64(value[1:]))}, true
}
