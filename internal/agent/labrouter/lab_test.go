package labrouter

import (
	"fmt"
	"net"
	"net/netip"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/agent/udp"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/routing"
	"github.com/ndnlab/ndnlab/internal/testutil/peers"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var name, eventually = peers.Name, peers.Eventually

// line is routers in a row. The first is the origin of /lab, and the last asks at a rate.
func line(t testing.TB, routers int, shape plan.Shape, rate float64, duration time.Duration) *plan.Lab {
	lab := &plan.Lab{Run: plan.Run{Seed: 1, Duration: duration, Catalogs: []plan.Catalog{{
		Prefix: name("/lab"), Objects: 1000, MinBytes: 1024, MaxBytes: 1024, StepBytes: 1, ChunkSize: 1024,
		Origins: []plan.Origin{{Prefix: name("/lab/r0")}}, Alpha: 0.8, Window: 1, Lifetime: 20 * time.Second,
	}}}}
	for i := range routers {
		lab.Routers = append(lab.Routers, plan.Router{ID: i, Name: fmt.Sprint("r", i)})
		if i > 0 {
			lab.Links = append(lab.Links, plan.Link{From: i - 1, To: i, Cost: 1, Shape: shape})
		}
	}
	if rate > 0 {
		lab.Routers[routers-1].Consumers = []plan.Consumer{{Stream: 1, Phases: []plan.Phase{{Rate: rate}}}}
	}
	check(t, routing.Apply(lab))
	return lab
}

func loopback(t testing.TB) *net.UDPConn {
	conn := must(net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	t.Cleanup(func() { conn.Close() })
	return conn
}

func addressOf(conn *net.UDPConn) netip.AddrPort { return conn.LocalAddr().(*net.UDPAddr).AddrPort() }

// serve runs a router in this process, and returns the orchestrator's end of its stream.
func serve(t testing.TB) (stream net.Conn, exited <-chan error) {
	near, far := net.Pipe()
	done := make(chan error, 1)
	go func() {
		done <- Serve(far)
		far.Close()
	}()
	t.Cleanup(func() { near.Close() })
	return near, done
}

// bench is a lab whose routers' addresses are held by the test until they are brought up.
type bench struct {
	*plan.Lab
	holders []*net.UDPConn
}

func newBench(t testing.TB, lab *plan.Lab) *bench {
	b := &bench{Lab: lab}
	for range lab.Routers {
		b.holders = append(b.holders, loopback(t))
	}
	return b
}

// release frees a router's address and returns its configuration.
func (b *bench) release(router int) control.Config {
	config := control.Config{Run: b.Run, Router: b.Routers[router], Listen: udp.At(addressOf(b.holders[router])), LogRequests: true}
	for _, face := range config.Router.Faces {
		config.Peers = append(config.Peers, udp.At(addressOf(b.holders[face.ID])))
	}
	b.holders[router].Close()
	return config
}

func (b *bench) up(t testing.TB, router int, handlers control.Handlers) *control.Client {
	stream, _ := serve(t)
	client := control.NewClient(stream, handlers)
	check(t, client.Configure(t.Context(), b.release(router)))
	return client
}

func startAll(t testing.TB, lab *plan.Lab, handlers control.Handlers) (clients []*control.Client) {
	b := newBench(t, lab)
	for router := range lab.Routers {
		clients = append(clients, b.up(t, router, handlers))
	}
	for _, client := range clients {
		must(client.Probe(t.Context()))
	}
	at := time.Now().Add(20 * time.Millisecond)
	for _, client := range clients {
		check(t, client.Start(t.Context(), at))
	}
	return clients
}

func finish(t testing.TB, client *control.Client) control.Snapshot {
	eventually(t, "the end of the run", func() bool { return must(client.Counts(t.Context())).Node.Done })
	return must(client.Snapshot(t.Context(), true))
}
