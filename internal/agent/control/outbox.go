package control

import (
	"io"
	"sync"
)

// backlog is how many bytes may wait for a reader before records are dropped
// and further calls wait.
const backlog = 4 << 20

// outbox lets a router write without ever waiting for its reader.
type outbox struct {
	mu      sync.Mutex
	changed sync.Cond
	waiting []byte
	writing int // bytes
	broken  bool
}

func newOutbox() *outbox {
	o := &outbox{waiting: []byte(greeting)}
	o.changed.L = &o.mu
	return o
}

func (o *outbox) put(f frame) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.waiting = f.appendTo(o.waiting)
	o.changed.Broadcast()
}

// offer is put for a frame that may be dropped. It reports whether there was room.
func (o *outbox) offer(f frame) bool {
	o.mu.Lock()
	full := len(o.waiting)+o.writing >= backlog
	o.mu.Unlock()
	if !full {
		o.put(f)
	}
	return !full
}

// waitBelow returns when fewer than limit bytes are unwritten, or none will be.
func (o *outbox) waitBelow(limit int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.waiting)+o.writing >= limit && !o.broken {
		o.changed.Wait()
	}
}

func (o *outbox) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.broken = true
	o.changed.Broadcast()
}

// drain writes until the outbox is closed or w fails.
func (o *outbox) drain(w io.Writer) {
	defer o.close()
	for chunk := o.take(nil); chunk != nil; chunk = o.take(chunk) {
		if _, err := w.Write(chunk); err != nil {
			return
		}
	}
}

// take waits for the next bytes to write, and reuses the buffer of the last unless it is large.
func (o *outbox) take(written []byte) []byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.writing = 0
	o.changed.Broadcast()
	for len(o.waiting) == 0 && !o.broken {
		o.changed.Wait()
	}
	if o.broken {
		return nil
	}
	if cap(written) > 64<<10 {
		written = nil
	}
	chunk := o.waiting
	o.waiting, o.writing = written[:0], len(chunk)
	return chunk
}
