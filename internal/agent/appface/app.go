package appface

import (
	"bufio"
	"errors"
	"net"
	"sync"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// The prefixes of names that stay on this host, and that go one link at most.
var (
	Localhost = ndn.Name("\x08\x09localhost")
	Localhop  = ndn.Name("\x08\x08localhop")
)

// backlog is how many bytes may wait for an application that does not read.
const backlog = 4 << 20

// app is one connection.
type app struct {
	server *Server
	face   node.Face
	conn   net.Conn

	mu      sync.Mutex
	waiting []byte
	wake    chan struct{}
	gone    chan struct{}
}

func newApp(s *Server, face node.Face, conn net.Conn) *app {
	return &app{server: s, face: face, conn: conn, wake: make(chan struct{}, 1), gone: make(chan struct{})}
}

var errStream = errors.New("the stream holds something that is not an NDN packet")

// SplitPackets is a [bufio.SplitFunc] for a stream of NDN packets.
func SplitPackets(data []byte, _ bool) (advance int, packet []byte, err error) {
	const longestHead = 5 + 9
	if _, _, rest, ok := tlv.Read(data); ok {
		return len(data) - len(rest), data[:len(data)-len(rest)], nil
	}
	_, rest, ok := tlv.ReadVar(data)
	length, _, hasLength := tlv.ReadVar(rest)
	if ok && hasLength && length > wire.MaxSize || len(data) > wire.MaxSize+longestHead {
		return 0, nil, errStream
	}
	return 0, nil, nil
}

// read ends at bytes that are not a packet, since there is no telling where the next begins.
func (a *app) read() {
	defer close(a.gone)
	defer a.conn.Close()
	var decoder wire.Decoder
	var p wire.Packet
	packets := bufio.NewScanner(a.conn)
	packets.Split(SplitPackets)
	for packets.Scan() {
		if decoder.Decode(&p, packets.Bytes(), 0, 0) != nil {
			continue
		}
		switch {
		case p.Kind != wire.Interest || !p.Name.HasPrefix(Localhost):
			a.server.forwarder.Receive(a.face, packets.Bytes())
		case p.Name.HasPrefix(management):
			a.answer(a.command(&p))
		case a.server.rib.servesLocally(p.Name):
			a.server.forwarder.Receive(a.face, packets.Bytes())
		default: // a shorter prefix's route might lead off this host
			nack := p.Stripped()
			nack.Kind, nack.Reason = wire.Nack, wire.NoRoute
			a.answer(&nack)
		}
	}
}

func (a *app) answer(p *wire.Packet) { a.send(new(wire.Encoder).Append(nil, p)) }

func (a *app) send(packet []byte) {
	a.mu.Lock()
	if len(a.waiting) < backlog {
		a.waiting = append(a.waiting, packet...)
	}
	a.mu.Unlock()
	select {
	case a.wake <- struct{}{}:
	default:
	}
}

func (a *app) write() {
	for chunk := []byte(nil); ; {
		select {
		case <-a.gone:
			return
		case <-a.wake:
		}
		a.mu.Lock()
		chunk, a.waiting = a.waiting, chunk[:0]
		a.mu.Unlock()
		if _, err := a.conn.Write(chunk); err != nil {
			return
		}
	}
}
