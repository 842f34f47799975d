package conductor

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/labrouter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/routing"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/ndnlab/ndnlab/internal/testutil/peers"
)

// ring is routers in a circle, with no caches. The first is the origin, and each other asks at a rate.
func ring(routers int, rate float64, duration time.Duration) *plan.Lab {
	lab := &plan.Lab{Run: plan.Run{Seed: 1, Duration: duration, Catalogs: []plan.Catalog{{
		Prefix: peers.Name("/lab"), Objects: 1000, MinBytes: 100, MaxBytes: 100, StepBytes: 1, ChunkSize: 100,
		Origins: []plan.Origin{{Prefix: peers.Name("/lab/r0")}}, Window: 1, Lifetime: 20 * time.Second,
	}}}}
	for i := range routers {
		r := plan.Router{ID: i, Name: fmt.Sprint("r", i)}
		if i > 0 && rate > 0 {
			r.Consumers = []plan.Consumer{{Stream: uint64(i), Phases: []plan.Phase{{Rate: rate}}}}
		}
		lab.Routers = append(lab.Routers, r)
		lab.Links = append(lab.Links, plan.Link{From: i, To: (i + 1) % routers, Cost: 1, Shape: plan.Shape{Delay: time.Millisecond}})
	}
	return lab
}

// stream is a router's, which a test can hold up.
type stream struct {
	net.Conn
	far    net.Conn
	frozen atomic.Bool
	lag    atomic.Int64
	closed chan struct{}
	once   sync.Once
}

func (s *stream) Write(b []byte) (int, error) {
	if s.frozen.Load() {
		<-s.closed
	}
	time.Sleep(time.Duration(s.lag.Load()))
	return s.Conn.Write(b)
}

func (s *stream) Close() error {
	s.once.Do(func() { close(s.closed) })
	return s.Conn.Close()
}

// loopback is real routers in this process, with a make-believe netem.
type loopback struct {
	routers []runtime.Router
	streams []*stream
	shaper  runtime.Shaper
	lost    atomic.Int64 // on every face

	mu       sync.Mutex
	reshaped []plan.LinkEvent
}

var nextAddress atomic.Uint32

func newLoopback(t *testing.T, lab *plan.Lab) *loopback {
	t.Helper()
	if err := routing.Apply(lab); err != nil {
		t.Fatal(err)
	}
	l := &loopback{shaper: runtime.Userspace}
	var addresses []netip.AddrPort
	for range lab.Routers {
		// An address each, so that no other test is given the port meanwhile.
		holder, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 77, 0, byte(nextAddress.Add(1)%250+1))})
		if err != nil {
			t.Skip("no second loopback address:", err)
		}
		addresses = append(addresses, holder.LocalAddr().(*net.UDPAddr).AddrPort())
		holder.Close()
	}
	for i := range lab.Routers {
		near, far := net.Pipe()
		s := &stream{Conn: near, far: far, closed: make(chan struct{})}
		router := runtime.Router{Stream: s, Log: runtime.NewTail(), Listen: addresses[i]}
		fmt.Fprintln(router.Log, "last words of", lab.Routers[i].Name)
		router.Log.End()
		for _, face := range lab.Routers[i].Faces {
			router.Peers = append(router.Peers, addresses[face.ID])
		}
		go labrouter.Serve(far) //nolint:errcheck // the session reports what matters
		l.routers, l.streams = append(l.routers, router), append(l.streams, s)
	}
	return l
}

func (l *loopback) start(t *testing.T, lab *plan.Lab, opts Options) *Session {
	t.Helper()
	s, err := Start(t.Context(), lab, l, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func (l *loopback) Routers() []runtime.Router { return l.routers }
func (l *loopback) Shaper() runtime.Shaper    { return l.shaper }
func (l *loopback) Close() error              { return nil }

func (l *loopback) Reshape(_ context.Context, link int, shape plan.Shape) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.reshaped = append(l.reshaped, plan.LinkEvent{Link: link, Shape: shape})
	return nil
}

func (l *loopback) Drops(context.Context) (drops [][]runtime.Drops, _ error) {
	for range l.routers {
		drops = append(drops, []runtime.Drops{{Lost: l.lost.Load()}, {Lost: l.lost.Load()}})
	}
	return drops, nil
}
