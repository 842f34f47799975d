// Package appface serves NDN applications on Unix sockets, as NFD does: a face
// for each connection, and the commands that register prefixes.
package appface

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"github.com/ndnlab/ndnlab/node"
)

// FirstFace is the face of the first application. Lower ones are links and UDP peers.
const FirstFace node.Face = 1 << 30

const maxApps = 1024

// Forwarder is where applications' packets and routes go.
type Forwarder interface {
	// Receive takes a packet that is valid during the call.
	Receive(face node.Face, packet []byte)
	// SetRoutes replaces all routes toward this server's applications, cheapest
	// first. Calls never overlap.
	SetRoutes([]Route) error
}

// Server is the applications of one forwarder.
type Server struct {
	forwarder Forwarder
	running   sync.WaitGroup
	rib       rib

	mu        sync.Mutex
	closed    bool
	listeners []net.Listener
	apps      map[node.Face]*app
	accepted  int
}

// NewServer makes a server with no socket yet.
func NewServer(f Forwarder) *Server {
	return &Server{forwarder: f, rib: rib{publish: f.SetRoutes}, apps: map[node.Face]*app{}}
}

// Listen accepts applications at a path. It replaces a socket that nothing
// listens on, but no other file.
func (s *Server) Listen(path string) error {
	if err := Check(path); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	listener, err := net.Listen("unix", path)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.listeners = append(s.listeners, listener)
	s.running.Go(func() { s.accept(listener) })
	return nil
}

// Check says why Listen would refuse a path.
func Check(path string) error {
	if room := len(syscall.RawSockaddrUnix{}.Path) - 1; len(path) > room {
		return fmt.Errorf("the socket's path %s is longer than the %d bytes that the system allows", path, room)
	}
	info, err := os.Lstat(path)
	if err != nil {
		return nil //nolint:nilerr // listening will say what is wrong, if anything
	}
	if info.Mode().Type() != fs.ModeSocket {
		return fmt.Errorf("%s exists and is not a socket", path)
	}
	conn, err := net.DialTimeout("unix", path, time.Second)
	if errors.Is(err, syscall.ECONNREFUSED) {
		return nil
	}
	if err != nil {
		return err
	}
	conn.Close()
	return fmt.Errorf("another program is listening on %s", path)
}

func (s *Server) accept(listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // out of descriptors, which may pass
			time.Sleep(100 * time.Millisecond)
		} else if !s.admit(conn) {
			conn.Close()
		}
	}
}

func (s *Server) admit(conn net.Conn) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || len(s.apps) >= maxApps {
		return false
	}
	a := newApp(s, FirstFace+node.Face(s.accepted)%FirstFace, conn)
	s.accepted++
	s.apps[a.face] = a
	s.running.Go(a.write)
	s.running.Go(func() {
		a.read()
		s.mu.Lock()
		delete(s.apps, a.face)
		s.mu.Unlock()
		s.rib.leave(a.face)
	})
	return true
}

// Send passes a copy of a packet to an application. It never waits: the packet
// is dropped if the application has gone or is far behind.
func (s *Server) Send(face node.Face, packet []byte) {
	s.mu.Lock()
	a := s.apps[face]
	s.mu.Unlock()
	if a != nil {
		a.send(packet)
	}
}

// Close disconnects the applications and removes the sockets.
func (s *Server) Close() {
	s.mu.Lock()
	s.closed = true
	for _, listener := range s.listeners {
		listener.Close()
	}
	for _, a := range s.apps {
		a.conn.Close()
	}
	s.mu.Unlock()
	s.running.Wait()
}
