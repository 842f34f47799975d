package labrouter

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
)

// delayLine holds encoded packets until they are due.
type delayLine struct {
	due  kit.Queue[time.Duration]
	held slots.Pool[heldPacket]
}

type heldPacket struct {
	face    node.Face
	encoded []byte
}

func (d *delayLine) hold(face node.Face, encoded []byte, until time.Duration) {
	slot, h := d.held.Take()
	h.face, h.encoded = face, append(h.encoded[:0], encoded...)
	d.due.Set(slot, until)
}

// pop removes the first packet, which is valid until the next hold.
func (d *delayLine) pop() *heldPacket {
	slot := d.due.Pop()
	d.held.Release(slot)
	return d.held.At(slot)
}

// headStart is how long before a departure to set the alarm. Waking takes tens
// of microseconds, which every link would add to its delay. It follows the lower
// quartile of that time, so a router seldom wakes early and must spin, and then briefly.
type headStart time.Duration

const maxHeadStart = headStart(60 * time.Microsecond)

// learn takes how long after the alarm's time the router was awake.
func (h *headStart) learn(took time.Duration) {
	const step = headStart(500 * time.Nanosecond)
	if headStart(took) > *h {
		*h = min(*h+step, maxHeadStart)
	} else {
		*h = max(*h-3*step, 0)
	}
}
