package bench

import (
	"errors"
	"fmt"
	"net"
	"os"
	"regexp"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/internal/testutil/peers"
)

// BenchmarkForwarder puts each forwarder between a consumer and a producer on
// loopback UDP, with 1,024 chunks of cache. The consumer keeps 48 Interests
// outstanding, each for a new name, and the producer answers with 1 KB. Both
// make one system call for each datagram. An operation is one exchange.
func BenchmarkForwarder(b *testing.B) {
	const forwarderPort, producerPort, window = 6363, 7001, 48
	best := 0.0
	for _, f := range []struct {
		name  string
		start peers.Kind
	}{{"ndnd", peers.Ndnd}, {"NFD", peers.NFD}, {"ndnlab", peers.Ours}} {
		b.Run(f.name, func(b *testing.B) {
			peers.Isolate(b)
			go produce(peers.UDP(b, producerPort, peers.Loopback(forwarderPort)).Conn.(*net.UDPConn))
			pid := f.start(b, peers.Options{Port: forwarderPort, Cache: 1024, Prefix: "/lab", Upstream: producerPort}).Process.Pid
			c := newConsumer(b, forwarderPort)
			c.ask()
			c.exchange() // alone, since ndnd drops what comes while it makes a face
			for range window - 1 {
				c.ask()
			}
			for range 5000 { // fills the cache
				c.exchange()
			}
			before := cpuTime(b, pid)
			for b.Loop() {
				c.exchange()
			}
			rate := float64(b.N) / (cpuTime(b, pid) - before).Seconds()
			for range window { // fails if a lost packet has narrowed the window
				c.await()
			}
			b.ReportMetric(rate, "exchanges/CPU-s")
			b.ReportMetric(privateMegabytes(b, pid), "private-MB")
			if f.name != "ndnlab" {
				best = max(best, rate)
			} else if best > 0 {
				b.ReportMetric(rate/best, "x-best-peer")
			}
		})
	}
}

type windowConsumer struct {
	*peers.Face
	b        *testing.B
	interest *wire.Packet
	prefix   int
	asked    uint64
	answered uint64
	in, out  []byte
}

func newConsumer(b *testing.B, port int) *windowConsumer {
	c := &windowConsumer{Face: peers.UDP(b, 0, peers.Loopback(port)), b: b, interest: peers.Interest(peers.Name("/lab/origin")), in: make([]byte, wire.MaxSize)}
	c.prefix, c.interest.Lifetime = len(c.interest.Name), wire.DefaultLifetime
	return c
}

func (c *windowConsumer) ask() {
	c.asked++
	c.interest.Nonce++
	c.interest.Name = tlv.AppendNumberElement(c.interest.Name[:c.prefix], tlv.Segment, c.asked)
	c.out = new(wire.Encoder).Append(c.out[:0], c.interest)
	if _, err := c.Conn.(*net.UDPConn).WriteToUDPAddrPort(c.out, c.Peer); err != nil {
		c.b.Fatal(err)
	}
}

func (c *windowConsumer) exchange() {
	c.await()
	c.ask()
}

func (c *windowConsumer) await() {
	if c.answered%1024 == 0 {
		_ = c.SetReadDeadline(time.Now().Add(20 * time.Second))
	}
	var data wire.Packet
	n, err := c.Read(c.in)
	if err == nil {
		err = new(wire.Decoder).Decode(&data, c.in[:n], 0, 0)
	}
	c.answered++
	if err != nil || data.Kind != wire.Data || data.Content != 1024 {
		c.b.Fatalf("answer %d is kind %d for %s: %v", c.answered, data.Kind, data.Name, err)
	}
}

func produce(conn *net.UDPConn) {
	var (
		decoder  wire.Decoder
		encoder  wire.Encoder
		interest wire.Packet
		out      []byte
	)
	for in := make([]byte, wire.MaxSize); ; {
		n, from, err := conn.ReadFromUDPAddrPort(in)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err == nil && decoder.Decode(&interest, in[:n], 0, 0) == nil && interest.Kind == wire.Interest {
			out = encoder.Append(out[:0], &wire.Packet{Header: wire.Header{Kind: wire.Data, Content: 1024}, Name: interest.Name, Token: interest.Token})
			_, _ = conn.WriteToUDPAddrPort(out, from) // the consumer notices a loss
		}
	}
}

// cpuTime is what a process has used so far, in user space and in the kernel.
func cpuTime(b *testing.B, pid int) time.Duration {
	var used unix.Timespec
	if err := unix.ClockGettime(^int32(pid)<<3|2, &used); err != nil { // as clock_getcpuclockid makes it
		b.Fatal(err)
	}
	return time.Duration(used.Nano())
}

// privateMegabytes is the resident memory that no file backs, which each further copy of a program costs again.
func privateMegabytes(b *testing.B, pid int) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := regexp.MustCompile(`RssAnon:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		b.Fatal("no RssAnon: ", err)
	}
	kilobytes, _ := strconv.ParseFloat(string(match[1]), 64) // only digits
	return kilobytes * 1024 / 1e6
}
