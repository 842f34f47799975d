package control

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/node"
)

// The reasons for which a stream ends, besides a [Crash].
var (
	ErrGone   = errors.New("the router has gone")
	ErrClosed = errors.New("the router's stream was closed")
)

// Handlers take what a router sends of its own accord. They are called one at
// a time, and no reply is read until they return.
type Handlers struct {
	// Requests gets the request log in batches. When Snapshot returns, it has
	// had every request that the snapshot counts.
	Requests func([]meter.Request)
	// Bridge gets the lines of a bridged scheme. The router waits for the answer to a question.
	Bridge func(lines []byte, question bool) (answer []byte)
}

// Client is the orchestrator's end of one router's stream. It is safe for
// concurrent use, and a call returns when its context ends, even if the router is frozen.
type Client struct {
	stream   io.ReadWriteCloser
	handlers Handlers
	outgoing chan []byte
	life     context.Context
	end      context.CancelCauseFunc

	mu      sync.Mutex
	lastID  uint32
	pending map[uint32]chan frame
	streams map[uint32]func(body []byte)
	onApp   func(node.Face, []byte)
}

// NewClient takes over a stream.
func NewClient(stream io.ReadWriteCloser, handlers Handlers) *Client {
	c := &Client{
		stream: stream, handlers: handlers, outgoing: make(chan []byte),
		pending: map[uint32]chan frame{}, streams: map[uint32]func([]byte){},
	}
	c.life, c.end = context.WithCancelCause(context.Background())
	go func() { c.end(c.read()) }()
	go c.write()
	return c
}

// Done is closed when the stream has ended.
func (c *Client) Done() <-chan struct{} { return c.life.Done() }

// Err is why the stream ended: a [*Crash], ErrGone or ErrClosed. Until then it is nil.
func (c *Client) Err() error { return context.Cause(c.life) }

// Close ends the stream, upon which the router exits.
func (c *Client) Close() error {
	c.end(ErrClosed)
	return c.stream.Close()
}

// write ignores errors: the reader sees the end too, and perhaps the reason for it.
func (c *Client) write() {
	for {
		select {
		case b := <-c.outgoing:
			_, _ = c.stream.Write(b)
		case <-c.Done():
			return
		}
	}
}

func (c *Client) read() error {
	r := bufio.NewReader(c.stream)
	err := skipToGreeting(r)
	for err == nil {
		var f frame
		if f, err = readFrame(r); err == nil {
			err = c.deliver(f)
		}
	}
	if crash, ok := errors.AsType[*Crash](err); ok {
		return crash
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrGone
	}
	return fmt.Errorf("%w: %w", ErrGone, err)
}

func (c *Client) deliver(f frame) error {
	c.mu.Lock()
	waiting, stream, onApp := c.pending[f.id], c.streams[f.id], c.onApp
	c.mu.Unlock()
	switch f.kind {
	case kindReply, kindRefusal:
		select {
		case waiting <- f:
		default: // the caller gave up
		}
	case kindDatagram:
		if stream != nil {
			stream(f.body)
		}
	case kindApp:
		if onApp != nil {
			onApp(node.Face(f.id), f.body)
		}
	case kindRequests:
		batch, err := decodeRequests(f.body)
		if err == nil && c.handlers.Requests != nil {
			c.handlers.Requests(batch)
		}
		return err
	case kindNotices, kindQuestion:
		if c.handlers.Bridge == nil {
			return errFrame
		}
		if answer := c.handlers.Bridge(f.body, f.kind == kindQuestion); f.kind == kindQuestion {
			return c.send(c.life, frame{kind: kindAnswer, body: answer})
		}
	case kindCrash:
		crash := &Crash{}
		if err := json.Unmarshal(f.body, crash); err != nil {
			return err
		}
		return crash
	}
	return nil
}

func (c *Client) send(ctx context.Context, f frame) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case c.outgoing <- f.appendTo(nil):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	case <-c.Done():
		return c.Err()
	}
}

func (c *Client) newID() uint32 {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lastID++
	return c.lastID
}

// none is the argument or the reply of a call that has none.
type none struct{}

func call[Reply, Arg any](ctx context.Context, c *Client, k kind, id uint32, arg Arg) (reply Reply, err error) {
	body, err := json.Marshal(arg)
	if err != nil {
		return reply, err
	}
	return exchange[Reply](ctx, c, frame{k, id, body})
}

func exchange[Reply any](ctx context.Context, c *Client, f frame) (reply Reply, err error) {
	id := f.id
	answer := make(chan frame, 1)
	c.mu.Lock()
	c.pending[id] = answer
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		delete(c.pending, id)
		c.mu.Unlock()
	}()
	if err := c.send(ctx, f); err != nil {
		return reply, err
	}
	select {
	case f := <-answer:
		if f.kind == kindRefusal {
			return reply, errors.New(string(f.body))
		}
		err = json.Unmarshal(f.body, &reply)
		return reply, err
	case <-ctx.Done():
		return reply, ctx.Err()
	case <-c.Done():
		return reply, c.Err()
	}
}

// tell makes a call whose reply says only that it is done.
func tell[Arg any](ctx context.Context, c *Client, k kind, arg Arg) error {
	_, err := call[none](ctx, c, k, c.newID(), arg)
	return err
}
