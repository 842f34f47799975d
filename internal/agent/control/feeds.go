package control

import (
	"fmt"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/node"
)

// A batch of the request log leaves when it has this size or age.
const (
	batchSize = 16 << 10
	batchAge  = 250 * time.Millisecond
)

// feeds is the state of what a router sends unasked, and drops when nobody reads it.
type feeds struct {
	batch            []byte
	batched          int64
	unlogged         int64
	flushIsScheduled bool
	captures         []capture
	record           []byte
}

type capture struct {
	id     uint32
	face   node.Face
	missed int
}

// Log adds a request to the request log.
func (s *Server) Log(r *meter.Request) {
	s.batch = appendRequest(s.batch, r)
	s.batched++
	if len(s.batch) >= batchSize {
		s.flushLog()
	} else if !s.flushIsScheduled {
		s.flushIsScheduled = true
		time.AfterFunc(batchAge, func() {
			s.router.Do(func() {
				s.flushIsScheduled = false
				s.flushLog()
			})
		})
	}
}

func (s *Server) flushLog() {
	if s.batched > 0 && !s.out.offer(frame{kind: kindRequests, body: s.batch}) {
		s.unlogged += s.batched
	}
	s.batch, s.batched = s.batch[:0], 0
}

// Tap is shown every datagram of the router's links, and passes on those that are being captured.
func (s *Server) Tap(face node.Face, sent bool, at time.Time, data []byte) {
	for i := range s.captures {
		c := &s.captures[i]
		if c.face != face {
			continue
		}
		s.record = appendDatagram(s.record[:0], Datagram{at, sent, data, c.missed})
		if c.missed++; s.out.offer(frame{kindDatagram, c.id, s.record}) {
			c.missed = 0
		}
	}
}

func (s *Server) beginCapture(id uint32, face node.Face) error {
	if face < 0 || int(face) >= s.faces {
		return fmt.Errorf("face %d is not a link", face)
	}
	s.captures = append(s.captures, capture{id: id, face: face})
	return nil
}

func (s *Server) endCapture(id uint32) {
	s.captures = slices.DeleteFunc(s.captures, func(c capture) bool { return c.id == id })
}

// SendApp passes a packet to the application on a face.
func (s *Server) SendApp(face node.Face, packet []byte) {
	s.out.offer(frame{kindApp, uint32(face), packet})
}
