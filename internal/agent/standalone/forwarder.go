// Package standalone is one router alone: a small forwarder for UDP peers and local applications.
package standalone

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/appface"
	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/agent/realtime"
	"github.com/ndnlab/ndnlab/internal/agent/udp"
	"github.com/ndnlab/ndnlab/internal/core/host"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Config describes a forwarder that is part of no lab.
type Config struct {
	Run        plan.Run
	Router     plan.Router // its schemes and cache; it has no links
	UDP, TCP   []netip.AddrPort
	Unix       []string // paths of sockets for applications
	Routes     []Route
	Strategies appface.Strategies
}

// Route sends Interests under a prefix to another forwarder. Of several for one prefix, the first is the default.
type Route struct {
	Prefix ndn.Name
	Peer   netip.AddrPort
	TCP    bool
}

// Forwarder is a running [Config].
type Forwarder struct {
	realtime.Loop
	peers              peerTable
	listening          int // the first sockets; the others only lead to routes' peers
	apps               *appface.Server
	TCP                []netip.AddrPort // where it listens
	static, registered []appface.Route
	strategies         appface.Strategies
	capacity           int
	fromPeer           bool // the packet in hand came from another host's face
	malformed          int64
	crashed            chan *control.Crash
}

// Listen starts a forwarder, which runs until Wait returns.
func Listen(s Config) (_ *Forwarder, err error) {
	f := &Forwarder{crashed: make(chan *control.Crash, 1)}
	f.apps = appface.NewServer(appSide{f})
	if err := f.Open(f); err != nil {
		return nil, err
	}
	f.Do(func() { err = f.start(&s) })
	if err != nil {
		f.stop()
		return nil, err
	}
	return f, nil
}

func (f *Forwarder) start(s *Config) error {
	for _, address := range s.UDP {
		if err := f.listen(address); err != nil {
			return err
		}
	}
	f.listening = len(f.Sockets)
	for _, route := range s.Routes {
		face, err := f.faceTo(route.Peer, route.TCP)
		if err != nil {
			return err
		}
		f.static = append(f.static, appface.Route{Prefix: route.Prefix, Face: face})
	}
	for _, address := range s.TCP {
		address, err := f.apps.ListenTCP(address)
		if f.TCP = append(f.TCP, address); err != nil {
			return err
		}
	}
	for _, path := range s.Unix {
		if err := f.apps.Listen(path); err != nil {
			return err
		}
	}
	h, err := host.New(host.Config{Run: &s.Run, Router: &s.Router, Output: f})
	if err == nil {
		f.Host, f.strategies, f.capacity = h, s.Strategies, s.Router.Cache.Size
		f.Begin(plan.Clock{At: time.Now()})
		f.setRoutes() // before any packet is read
	}
	return err
}

// faceTo returns a face that stays.
func (f *Forwarder) faceTo(peer netip.AddrPort, tcp bool) (node.Face, error) {
	if tcp {
		return f.apps.Dial(peer), nil
	}
	socket, err := f.socketFor(peer.Addr())
	if err != nil {
		return 0, err
	}
	return f.peers.keep(endpoint{socket, udp.AddressOf(udp.At(peer))}), nil
}

func (f *Forwarder) listen(address netip.AddrPort) error {
	socket, err := udp.Listen(udp.At(address), udp.Options{Coalesce: true, Gather: true})
	if err == nil {
		f.Watch(socket)
	}
	return err
}

// socketFor returns a socket that can reach an address, and opens one if none can.
func (f *Forwarder) socketFor(peer netip.Addr) (int, error) {
	if i := slices.IndexFunc(f.Sockets, func(s *udp.Socket) bool {
		own := addressOf(s).Addr()
		return own.Is4() == peer.Is4() && (own.IsUnspecified() || own.IsLoopback() == peer.IsLoopback())
	}); i >= 0 {
		return i, nil
	}
	own := netip.IPv6Unspecified()
	switch {
	case peer.IsLoopback() && peer.Is4():
		own = netip.AddrFrom4([4]byte{127, 0, 0, 1})
	case peer.IsLoopback():
		own = peer
	case peer.Is4():
		own = netip.IPv4Unspecified()
	}
	err := f.listen(netip.AddrPortFrom(own, 0))
	return len(f.Sockets) - 1, err
}

func addressOf(s *udp.Socket) netip.AddrPort { return addrPort(s.Addr()) }

func addrPort(e udp.Endpoint) netip.AddrPort {
	ip, _ := netip.AddrFromSlice(e.Bytes()) // 4 or 16
	return netip.AddrPortFrom(ip, e.Port)
}

// Addrs are the UDP addresses that it listens on, with the ports that were chosen.
func (f *Forwarder) Addrs() (addresses []netip.AddrPort) {
	for _, socket := range f.Sockets[:f.listening] {
		addresses = append(addresses, addressOf(socket))
	}
	return addresses
}

// Wait forwards until ctx ends or a scheme panics, and returns the counts.
func (f *Forwarder) Wait(ctx context.Context) (counts meter.Node, err error) {
	defer f.stop()
	select {
	case <-ctx.Done():
	case crash := <-f.crashed:
		return counts, fmt.Errorf("%w\n%s", crash, crash.Stack)
	}
	f.Do(func() {
		counts = f.Host.Snapshot(f.Reached, false)
		counts.Health.Malformed = f.malformed
		for _, socket := range f.Sockets {
			counts.Health.HostDrops += socket.Drops()
		}
	})
	return counts, nil
}

func (f *Forwarder) stop() {
	f.Close()
	f.apps.Close()
}

// Crashed implements realtime.Driver.
func (f *Forwarder) Crashed(crash *control.Crash) { f.crashed <- crash }

// Depart implements realtime.Driver. Nothing is held back.
func (f *Forwarder) Depart() time.Duration { return plan.Never }

// TimerFires implements realtime.Driver.
func (f *Forwarder) TimerFires(time.Duration) {}

// Batch implements realtime.Driver.
func (f *Forwarder) Batch(socket int, batch []udp.Datagram) {
	if len(batch) == 0 {
		return
	}
	f.Advance(f.Now())
	f.fromPeer = true
	for i := range batch {
		from := endpoint{socket, *batch[i].From}
		peer := f.peers.find(from)
		if peer == nil && socket >= f.listening {
			continue
		}
		// A stranger gets a face only for a datagram that is NDN.
		face := f.peers.nextFace()
		if peer != nil {
			face = peer.face
		}
		if f.Decode(face, batch[i].Data) != nil {
			f.malformed++
			continue
		}
		if peer == nil {
			peer = f.peers.add(from, f.Reached)
		}
		peer.heard = f.Reached
		peer.traffic.In.Count(f.Packet.Kind, len(batch[i].Data))
		if p := &f.Packet; p.Kind >= wire.Interest && p.Kind <= wire.Nack && !p.Name.HasPrefix(wire.Localhost) {
			peer.readsHeaders = peer.readsHeaders || !p.Plain()
			if p.Kind == wire.Data {
				p.Hops++
			}
			f.Host.Receive(f.Reached, face, p)
		}
	}
	f.fromPeer = false
}

// Transmit is the host's output.
func (f *Forwarder) Transmit(face node.Face, p *wire.Packet, _ time.Duration) {
	confined := p.Name.HasPrefix(wire.Localhost) || p.Kind == wire.Interest && f.fromPeer && p.Name.HasPrefix(wire.Localhop)
	if p.Kind > wire.Nack || confined && !f.apps.IsLocal(face) {
		return
	}
	if face >= appface.FirstFace {
		f.apps.Send(face, f.EncodePlain(p))
		return
	}
	peer := f.peers.byFace[face]
	if peer == nil {
		return
	}
	// Interests carry our headers, so the next forwarder learns that we read them.
	var encoded []byte
	if p.Kind == wire.Interest || peer.readsHeaders {
		encoded = f.Encode(p)
	} else {
		encoded = f.EncodePlain(p)
	}
	peer.traffic.Out.Count(p.Kind, len(encoded))
	for datagram := range wire.Datagrams(encoded) {
		f.Sockets[peer.socket].Send(&peer.address, datagram)
	}
}
