package gateway

import (
	"context"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/appface"
	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Session is a running lab.
type Session interface {
	// Lab is its plan, with the events so far.
	Lab() *plan.Lab
	Elapsed() time.Duration
	Client(router int) *control.Client
	Ends(router int, face node.Face) (near, far netip.AddrPort)
}

// Gateway is the open sockets of one lab.
type Gateway struct {
	session Session
	dir     string // for the sockets that have no path of their own
	life    context.Context
	end     context.CancelFunc
	follows sync.WaitGroup

	opening sync.Mutex
	servers map[int]*appface.Server // by router
	paths   map[int]string

	mu         sync.Mutex
	registered map[int][]appface.Route // by router
	strategies appface.Strategies
	installed  [][]plan.Route // by router
}

// Open listens on the sockets, which [Parse] has checked.
func Open(session Session, dir string, sockets []Socket, strategies appface.Strategies) (*Gateway, error) {
	names := session.Lab().RouterNames()
	g := &Gateway{
		session: session, dir: dir, servers: map[int]*appface.Server{}, paths: map[int]string{},
		registered: map[int][]appface.Route{}, strategies: strategies, installed: make([][]plan.Route, len(names)),
	}
	g.life, g.end = context.WithCancel(context.Background())
	for _, socket := range sockets {
		if err := g.listen(slices.Index(names, socket.Node), socket.Path); err != nil {
			g.Close()
			return nil, err
		}
	}
	return g, nil
}

// Socket returns the path of a router's socket, and opens one if it has none.
func (g *Gateway) Socket(router int) (string, error) {
	g.opening.Lock()
	defer g.opening.Unlock()
	err := g.life.Err()
	if err == nil && g.paths[router] == "" {
		err = g.listen(router, pathIn(g.dir, router))
	}
	return g.paths[router], err
}

func (g *Gateway) listen(router int, path string) error {
	if len(g.servers) == 0 {
		g.follows.Go(g.followEvents)
	}
	if g.servers[router] == nil {
		g.servers[router] = appface.NewServer(tunnel{g, router})
		g.servers[router].Foreign = g.session.Lab().Routers[router].Forwarder != ""
		g.session.Client(router).OnApp(g.servers[router].Send)
	}
	err := g.servers[router].Listen(path)
	if err == nil {
		g.paths[router] = path
	}
	return err
}

// Close disconnects the applications and removes the sockets.
func (g *Gateway) Close() {
	g.opening.Lock()
	defer g.opening.Unlock()
	g.end()
	g.follows.Wait()
	for _, server := range g.servers {
		server.Close()
	}
}

// tunnel is one router, as its applications' server sees it.
type tunnel struct {
	gateway *Gateway
	router  int
}

// Receive fails only when the lab is ending.
func (t tunnel) Receive(face node.Face, packet []byte) {
	_ = t.gateway.session.Client(t.router).SendApp(t.gateway.life, face, packet)
}

func (t tunnel) SetRoutes(routes []appface.Route) error {
	t.gateway.mu.Lock()
	defer t.gateway.mu.Unlock()
	t.gateway.registered[t.router] = routes
	return t.gateway.install()
}

// SetStrategy holds for the whole lab, since the routers between applications have no socket on which to be told.
func (t tunnel) SetStrategy(prefix ndn.Name, multicast *bool) (err error) {
	t.gateway.mu.Lock()
	defer t.gateway.mu.Unlock()
	if t.gateway.strategies, err = t.gateway.strategies.With(prefix, multicast); err != nil {
		return err
	}
	return t.gateway.install()
}

func (t tunnel) Status() appface.Status {
	session := t.gateway.session
	d, _ := session.Client(t.router).Describe(t.gateway.life) // it fails only when the lab is ending
	t.gateway.mu.Lock()
	defer t.gateway.mu.Unlock()
	s := appface.Status{Age: d.Age, Counts: d.Node, Capacity: session.Lab().Routers[t.router].Cache.Size, Routes: d.Routes, Strategies: t.gateway.strategies}
	for face, traffic := range d.Traffic {
		near, far := session.Ends(t.router, node.Face(face))
		s.Faces = append(s.Faces, appface.Face{Face: node.Face(face), Remote: appface.URI("udp", far), Own: appface.URI("udp", near), Traffic: traffic})
	}
	return s
}
