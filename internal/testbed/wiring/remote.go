package wiring

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// request is one call of a Wirer's method. With neither field it is Drops.
type request struct {
	Wire    *Spec           `json:",omitempty"`
	Reshape *plan.LinkEvent `json:",omitempty"`
}

type reply struct {
	NoNetem string            `json:",omitempty"`
	Drops   [][]runtime.Drops `json:",omitempty"`
	Error   string            `json:",omitempty"`
}

// Serve answers a Client until its stream ends, which also ends a call under way.
func Serve(in io.Reader, out io.Writer, w Wirer) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	requests := make(chan request, 1)
	go func() {
		defer close(requests)
		defer cancel()
		for dec := json.NewDecoder(in); ; {
			var q request
			if dec.Decode(&q) != nil {
				return
			}
			requests <- q
		}
	}()
	enc := json.NewEncoder(out)
	for q := range requests {
		var r reply
		var err error
		switch {
		case q.Wire != nil:
			r.NoNetem, err = w.Wire(ctx, *q.Wire)
		case q.Reshape != nil:
			err = w.Reshape(ctx, q.Reshape.Link, q.Reshape.Shape)
		default:
			r.Drops, err = w.Drops(ctx)
		}
		if err != nil {
			r.Error = err.Error()
		}
		if err := enc.Encode(r); err != nil {
			return err
		}
	}
	return nil
}

// Client is the Wirer in a process that runs Serve.
type Client struct {
	mu  sync.Mutex // held from a request to its reply, even if the caller has left
	enc *json.Encoder
	dec *json.Decoder
	log *runtime.Tail
}

// NewClient takes that process's standard input and output, and its log.
func NewClient(stream io.ReadWriter, log *runtime.Tail) *Client {
	return &Client{enc: json.NewEncoder(stream), dec: json.NewDecoder(stream), log: log}
}

const patience = 20 * time.Second

// Wire implements Wirer.
func (c *Client) Wire(ctx context.Context, spec Spec) (string, error) {
	const each = 200 * time.Millisecond
	r, err := c.call(ctx, request{Wire: &spec}, 2*patience+each*time.Duration(len(spec.Routers)+len(spec.Links)))
	return r.NoNetem, err
}

// Reshape implements Wirer.
func (c *Client) Reshape(ctx context.Context, link int, shape plan.Shape) error {
	_, err := c.call(ctx, request{Reshape: &plan.LinkEvent{Link: link, Shape: shape}}, patience)
	return err
}

// Drops implements Wirer.
func (c *Client) Drops(ctx context.Context) ([][]runtime.Drops, error) {
	r, err := c.call(ctx, request{}, patience)
	return r.Drops, err
}

func (c *Client) call(ctx context.Context, q request, limit time.Duration) (reply, error) {
	done := make(chan reply, 1)
	go func() { done <- c.exchange(q) }()
	select {
	case r := <-done:
		if r.Error != "" {
			return reply{}, errors.New(r.Error)
		}
		return r, nil
	case <-ctx.Done():
		return reply{}, context.Cause(ctx)
	case <-time.After(limit):
		return reply{}, fmt.Errorf("the process that wires the lab did not answer in %v", limit.Round(time.Second))
	}
}

func (c *Client) exchange(q request) (r reply) {
	c.mu.Lock()
	defer c.mu.Unlock()
	err := c.enc.Encode(q)
	if err == nil {
		err = c.dec.Decode(&r)
	}
	if err != nil {
		r.Error = fmt.Sprintf("the process that wires the lab has gone (%v)\n%s", err, c.log.Last(10))
	}
	return r
}
