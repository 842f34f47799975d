package swarm

import (
	"bufio"
	"io"
	"net"
	"net/netip"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/yamux"

	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// door is the orchestrator's end of the relay. It lets each router in once.
type door struct {
	relay io.Closer
	log   *runtime.Tail // the relay's
	key   []byte
	full  chan struct{} // closed when all are in; guests then changes no more
	shut  chan struct{} // closed when the relay has gone

	mu       sync.Mutex
	guests   [][]guest // by share and slot
	expected int       // connections
}

type guest struct {
	stream  io.ReadWriteCloser
	log     *runtime.Tail
	address netip.Addr
}

// openDoor expects so many routers of each share.
func openDoor(relay io.ReadWriteCloser, log *runtime.Tail, key []byte, slots []int) *door {
	d := &door{relay: relay, log: log, key: key, full: make(chan struct{}), shut: make(chan struct{})}
	for _, n := range slots {
		d.guests, d.expected = append(d.guests, make([]guest, n)), d.expected+2*n
	}
	go d.serve(relay)
	return d
}

func (d *door) serve(relay io.ReadWriteCloser) {
	defer close(d.shut)
	in := bufio.NewReader(relay)
	for line := ""; !strings.HasSuffix(line, relayGreeting); {
		var err error
		if line, err = in.ReadString('\n'); err != nil {
			return
		}
	}
	session, err := yamux.Server(duplex{in, relay}, multiplexing())
	for err == nil {
		var conn net.Conn
		if conn, err = session.Accept(); err == nil {
			go d.admit(stream{conn})
		}
	}
}

func (d *door) admit(conn stream) {
	_ = conn.SetDeadline(time.Now().Add(stallLimit)) // it cannot fail
	c, proven := examine(conn, d.key)
	_ = conn.SetDeadline(time.Time{})
	d.mu.Lock()
	defer d.mu.Unlock()
	if !proven || uint64(c.Share) >= uint64(len(d.guests)) || c.Slot < 1 || uint64(c.Slot) > uint64(len(d.guests[c.Share])) {
		conn.Close()
		return
	}
	switch g := &d.guests[c.Share][c.Slot-1]; {
	case c.Log && g.log == nil:
		g.log = runtime.NewTail()
		go func(log *runtime.Tail) {
			defer log.End()
			defer conn.Close()
			pass(log, conn)
		}(g.log)
	case !c.Log && g.stream == nil:
		g.stream, g.address = conn, netip.AddrFrom4(c.Address)
	default:
		conn.Close()
		return
	}
	_, _ = conn.Write([]byte{1}) // if it has gone, its stream says so
	if d.expected--; d.expected == 0 {
		close(d.full)
	}
}

// missing counts the routers of each share that are not in.
func (d *door) missing() []int {
	d.mu.Lock()
	defer d.mu.Unlock()
	counts := make([]int, len(d.guests))
	for i, guests := range d.guests {
		for _, g := range guests {
			if g.stream == nil || g.log == nil {
				counts[i]++
			}
		}
	}
	return counts
}

// close ends the relay, and with it every router.
func (d *door) close() { d.relay.Close() }

// stream is one connection. Closing it does not wait for the far end, which may be lost.
type stream struct{ net.Conn }

func (s stream) Close() error {
	go s.Conn.Close()
	return s.SetDeadline(time.Now())
}
