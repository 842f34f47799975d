package daemon

import (
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/ndnlab/ndnlab/internal/control"
	"github.com/ndnlab/ndnlab/internal/host"
	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/udp"
	"github.com/ndnlab/ndnlab/internal/wire"
	"github.com/ndnlab/ndnlab/node"
)

const (
	longestSleep = time.Hour
	// notStarted is how far off the start is until it is known.
	notStarted = 100 * 365 * 24 * time.Hour
)

// driver is the part of a loop in which a lab's router and a lone forwarder differ.
type driver interface {
	// receive takes a batch from one of the loop's sockets.
	receive(socket int, batch []udp.Datagram)
	// depart sends what it has held until now, and returns when to be called again.
	depart() time.Duration
	// timerFires is called as the host is about to do what was due at a time.
	timerFires(due time.Duration)
	crash(*control.Crash)
}

// loop gives a host its packets and its time. Each source of work waits in Go's
// poller and then takes the lock, so with one processor it is a single thread around epoll.
type loop struct {
	mu     sync.Mutex
	over   bool
	driver driver
	host   *host.Host

	epoch   time.Time     // time 0, with a monotonic reading
	reached time.Duration // the host's time, which trails the clock while packets wait
	alarm   *alarm
	alarmAt time.Duration
	sockets []*udp.Socket

	decoder wire.Decoder
	encoder wire.Encoder
	packet  wire.Packet
	encoded []byte
}

func (l *loop) open(d driver) (err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.driver, l.epoch, l.alarmAt = d, time.Now().Add(notStarted), plan.Never
	l.alarm, err = newAlarm(func() { l.Do(func() { l.alarmAt = plan.Never }) })
	return err
}

func (l *loop) watch(socket *udp.Socket) {
	l.sockets = append(l.sockets, socket)
	go socket.Watch(func() {
		for l.step(func() {}) {
		}
	})
}

func (l *loop) close() {
	l.mu.Lock()
	l.over = true
	l.mu.Unlock()
	l.alarm.close()
	for _, socket := range l.sockets {
		socket.Close()
	}
}

// now is negative before the start.
func (l *loop) now() time.Duration { return time.Since(l.epoch) }

// Do brings the host up to the present, runs f, and sends what follows from both.
func (l *loop) Do(f func()) { l.step(f) }

// step reads one batch from each socket, so that a flood shuts nobody out.
func (l *loop) step(f func()) (more bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.over {
		return false
	}
	defer l.catchPanic()
	if l.host == nil {
		f()
		return false
	}
	l.driver.depart()
	now := l.now()
	for i, socket := range l.sockets {
		batch, full := socket.Receive()
		l.driver.receive(i, batch)
		more = more || full
	}
	if !more { // else a timeout could overtake the Data that came before it
		l.advance(now)
	}
	f()
	next := l.driver.depart()
	for _, socket := range l.sockets {
		socket.Flush()
	}
	l.wakeAt(min(next, l.host.Next()))
	return more
}

// advance runs the host's timers up to t.
func (l *loop) advance(t time.Duration) {
	for due := l.host.Next(); due <= t; due = l.host.Next() {
		l.driver.timerFires(due)
		l.reached = max(l.reached, due)
		l.host.Advance(l.reached)
	}
	l.reached = max(l.reached, t)
}

// wakeAt leaves an earlier alarm alone: waking for nothing is rarer than a new deadline.
func (l *loop) wakeAt(t time.Duration) {
	if t < l.alarmAt {
		now := l.now()
		l.alarmAt = min(t, now+longestSleep)
		l.alarm.set(l.alarmAt - now)
	}
}

// decode reads a datagram into l.packet.
func (l *loop) decode(face node.Face, datagram []byte) error {
	return l.decoder.Decode(&l.packet, datagram, int(face), l.reached)
}

// encode returns bytes that are valid until the next call.
func (l *loop) encode(p *wire.Packet) []byte {
	l.encoded = l.encoder.Append(l.encoded[:0], p)
	return l.encoded
}

// encodePlain is encode for a peer that knows nothing of ndnlab.
func (l *loop) encodePlain(p *wire.Packet) []byte {
	plain := p.Stripped()
	return l.encode(&plain)
}

// ReceiveApp takes a packet from an application, which has no say in ndnlab's own headers.
func (l *loop) ReceiveApp(face node.Face, packet []byte) {
	if l.decode(face, packet) == nil && l.packet.Kind >= wire.Interest && l.packet.Kind <= wire.Nack {
		l.packet = l.packet.Stripped()
		l.host.Receive(l.reached, face, &l.packet)
	}
}

func (l *loop) catchPanic() {
	recovered := recover()
	if recovered == nil {
		return
	}
	l.over = true
	crash := &control.Crash{Cause: fmt.Sprint("panic: ", recovered), Stack: string(debug.Stack())}
	if l.host != nil {
		crash.Cause, _, _ = strings.Cut(l.host.Blame(recovered).Error(), "\ngoroutine ")
	}
	l.driver.crash(crash)
}
