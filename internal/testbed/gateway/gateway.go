package gateway

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/appface"
	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
)

// Session is a running lab.
type Session interface {
	// Lab is its plan, with the events so far.
	Lab() *plan.Lab
	Elapsed() time.Duration
	Client(router int) *control.Client
}

// Gateway is the open sockets of one lab.
type Gateway struct {
	session Session
	life    context.Context
	end     context.CancelFunc
	servers map[int]*appface.Server // by router
	follows sync.WaitGroup

	mu         sync.Mutex
	registered map[int][]appface.Route // by router
	installed  [][]plan.Route          // by router
}

// Open listens on the sockets, which [Parse] has checked.
func Open(session Session, sockets []Socket) (*Gateway, error) {
	names := routerNames(session.Lab())
	g := &Gateway{
		session: session, servers: map[int]*appface.Server{},
		registered: map[int][]appface.Route{}, installed: make([][]plan.Route, len(names)),
	}
	g.life, g.end = context.WithCancel(context.Background())
	for _, socket := range sockets {
		router := slices.Index(names, socket.Node)
		if g.servers[router] == nil {
			g.servers[router] = appface.NewServer(tunnel{g, router})
			session.Client(router).OnApp(g.servers[router].Send)
		}
		if err := g.servers[router].Listen(socket.Path); err != nil {
			g.Close()
			return nil, err
		}
	}
	if len(sockets) > 0 {
		g.follows.Go(g.followEvents)
	}
	return g, nil
}

// Close disconnects the applications and removes the sockets.
func (g *Gateway) Close() {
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
