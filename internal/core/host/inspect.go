package host

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/forwarder"
	"github.com/ndnlab/ndnlab/internal/core/meter"
)

// Snapshot returns the counts so far. A full one also lists the cached chunks.
func (h *Host) Snapshot(now time.Duration, full bool) meter.Node {
	if h.apps != nil {
		h.expireApps(now)
	}
	if h.relay != nil && h.router != nil {
		h.relay.Expire(now)
	}
	n := meter.Node{Consumers: h.consumers.Sums, Arrived: h.consumers.Arrived, Open: h.consumers.Open(), Done: h.Done(now), Stopped: h.router == nil}
	n.Measured, n.Total = h.counters.Measured, h.counters.Rest
	n.Measured.Faces, n.Total.Faces = make([]meter.Face, len(h.links)), make([]meter.Face, len(h.links))
	for i := range h.links {
		n.Measured.Faces[i], n.Total.Faces[i] = h.links[i].face(1), h.links[i].face(0)
	}
	n.Total.Add(&n.Measured)
	if h.router != nil {
		h.router.Inspect(now, &n, full)
	}
	return n
}

// Cached counts the chunks in the content store.
func (h *Host) Cached() int {
	if h.router == nil {
		return 0
	}
	return h.router.Cached()
}

// Requests returns what the consumers have seen. It goes on changing.
func (h *Host) Requests() *meter.Requests { return h.config.Shared.Requests }

// Table lists "cs", "pit", "fib" or "faces". A limit of 0 is none.
func (h *Host) Table(now time.Duration, which string, limit int) (meter.Table, error) {
	if limit <= 0 {
		limit = math.MaxInt
	}
	var t meter.Table
	switch {
	case which == "faces":
		t = h.faces(now, limit)
	case h.router == nil:
		return t, fmt.Errorf("router %q is stopped", h.config.Router.Name)
	case h.foreign != nil && (which == "cs" || which == "pit"):
		return t, fmt.Errorf("router %q is %s, which does not list its %s", h.config.Router.Name, h.config.Router.Forwarder, which)
	case which == "cs":
		t = h.router.Store(now, limit)
	case which == "pit":
		t = h.router.Pending(now, limit)
	case which == "fib":
		t = h.router.Routes(limit)
	default:
		return t, fmt.Errorf("no table %q; there are cs, pit, fib and faces", which)
	}
	if t.Rows == nil {
		t.Rows = [][]string{}
	}
	return t, nil
}

func (h *Host) faces(now time.Duration, limit int) meter.Table {
	t := meter.Table{Columns: []string{"neighbor", "state", "delay", "sent", "bytes", "received", "lost", "queue drops"}, Total: len(h.links)}
	total := h.Snapshot(now, false).Total
	for i, f := range total.Faces[:min(limit, len(h.links))] {
		shape, state := h.links[i].Shape(), "up"
		if shape.Down {
			state = "down"
		}
		row := []string{h.config.Router.Faces[i].Name, state, shape.Delay.String()}
		for _, n := range []int64{f.Packets, f.Bytes, f.Received, f.Lost, f.QueueDrops} {
			row = append(row, strconv.FormatInt(n, 10))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Blame turns a panic that came out of the host into an error that names the
// router and the scheme. Call it from the deferred function.
func (h *Host) Blame(recovered any) error {
	if p, ok := recovered.(*forwarder.Panic); ok {
		return p
	}
	if h.router == nil {
		return fmt.Errorf("router %q panicked: %v", h.config.Router.Name, recovered)
	}
	return h.router.Blame(recovered)
}
