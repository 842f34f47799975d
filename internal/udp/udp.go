// Package udp is a UDP socket for a single-threaded router: it reads and
// writes in batches, and never blocks. Linux gets one system call a batch and
// the kernel's own times of arrival; the build tag "portable" tries there what
// other systems get.
package udp

import (
	"net"
	"net/netip"
	"time"
)

const (
	batchSize = 64
	// slotSize holds the largest NDN packet, and headers that a careless sender adds to it,
	// and starts on a page.
	slotSize = 3 * 4096
	// bufferSize is asked for. Linux grants at most twice net.core.rmem_max,
	// by default room for 180 chunks of 1 KB.
	bufferSize = 4 << 20
)

// Options are what a socket does beyond the least.
type Options struct {
	// Stamp asks the kernel when each datagram arrived.
	Stamp bool
	// Coalesce hands the kernel runs of datagrams as one, to be split as late as
	// possible. It is much cheaper, but netem would lose or delay a run as a whole.
	Coalesce bool
	// Gather lets a busy socket nap for about 0.1 ms between batches, as a network
	// card moderates its interrupts. The batches grow, and cost less for each datagram.
	Gather bool
}

// Datagram is one that was received. It is valid until the next Receive.
type Datagram struct {
	From    *Address
	Data    []byte
	Arrived time.Time // zero if the kernel did not say
}

// Socket is for one goroutine at a time, but for Watch and Close.
type Socket struct {
	conn    *net.UDPConn
	options Options
	refused int64
	system
}

// Listen opens a socket of the address's own family.
func Listen(address netip.AddrPort, options Options) (*Socket, error) {
	network := "udp6"
	if address.Addr().Is4() {
		network = "udp4"
	}
	conn, err := net.ListenUDP(network, net.UDPAddrFromAddrPort(address))
	if err != nil {
		return nil, err
	}
	// Some systems refuse a size that they cannot grant.
	for size := bufferSize; size >= 64<<10 && conn.SetReadBuffer(size) != nil; size /= 2 {
	}
	for size := bufferSize; size >= 64<<10 && conn.SetWriteBuffer(size) != nil; size /= 2 {
	}
	s := &Socket{conn: conn, options: options}
	if err := s.open(); err != nil {
		conn.Close()
		return nil, err
	}
	return s, nil
}

// Addr is the socket's own address.
func (s *Socket) Addr() netip.AddrPort { return s.conn.LocalAddr().(*net.UDPAddr).AddrPort() }

// Drops counts the datagrams that the kernel had no room for, or would not send.
func (s *Socket) Drops() int64 { return s.refused + s.overflows() }

// Close ends Watch. The ready function given to that must not be waiting for the caller.
func (s *Socket) Close() error { return s.conn.Close() }
