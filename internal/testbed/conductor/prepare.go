package conductor

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/agent/udp"
	"github.com/ndnlab/ndnlab/internal/core/bridge"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// stepLimit is how long one router may take over one step of the start.
const stepLimit = time.Minute

// prepare makes every router and link ready, and waits for the common start.
func (s *Session) prepare(ctx context.Context, trace *feeder, opts Options) error {
	configure := func(ctx context.Context, r *router) error {
		config := control.Config{Run: s.lab.Run, Router: *r.plan, Listen: udp.At(r.process.Listen), KernelShapes: s.kernelShapes(), LogRequests: opts.OnRequest != nil, Begin: s.begins, Program: r.process.Program, Dilation: opts.Dilation}
		if bridge.Parent != nil {
			config.Bridged = bridge.Parent.Schemes
		}
		for _, peer := range r.process.Peers {
			config.Peers = append(config.Peers, udp.At(peer))
		}
		return r.client.Configure(ctx, config)
	}
	if err := s.step(ctx, configure); err != nil {
		return err
	}
	probe := func(ctx context.Context, r *router) error {
		_, err := s.probe(ctx, r)
		return err
	}
	if err := s.step(ctx, probe); err != nil {
		return err
	}
	// A run with no warm-up must not count the probes that netem lost.
	if s.kernelShapes() {
		if err := s.readDrops(ctx); err != nil {
			return err
		}
	}
	if err := s.subtractTransit(ctx); err != nil {
		return err
	}
	if s.begins > 0 {
		if err := s.replay(ctx, opts.Warming); err != nil {
			return err
		}
	}
	if err := s.readClocks(ctx); err != nil {
		return err
	}
	limited, cancel := context.WithTimeoutCause(ctx, stepLimit, errors.New("the routers did not take the start of the trace"))
	defer cancel()
	if err := trace.feed(limited, s.begins+s.feedAhead()); err != nil {
		if limited.Err() != nil {
			return context.Cause(limited)
		}
		return s.explain(err)
	}
	return s.begin(ctx)
}

func (s *Session) step(ctx context.Context, f func(context.Context, *router) error) error {
	return s.explain(s.each(ctx, func(ctx context.Context, r *router) error {
		limited, cancel := context.WithTimeout(ctx, stepLimit)
		defer cancel()
		err := f(limited, r)
		if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
			return fmt.Errorf("it was not ready after %v", stepLimit)
		}
		return err
	}))
}

func (s *Session) probe(ctx context.Context, r *router) ([]time.Duration, error) {
	roundTrips, err := r.client.Probe(ctx)
	silent, ok := errors.AsType[*control.ProbeError](err)
	if !ok {
		return roundTrips, err
	}
	var neighbors []string
	for _, face := range silent.Faces {
		neighbors = append(neighbors, s.routers[r.plan.Faces[face].ID].String())
	}
	return nil, fmt.Errorf("no packet came back from %s", strings.Join(neighbors, ", "))
}

// begin starts all routers at one instant.
func (s *Session) begin(ctx context.Context) error {
	err := s.step(ctx, func(ctx context.Context, r *router) error {
		_, err := r.snapshot(ctx, false) // the first is slow, so it is taken before the traffic
		return err
	})
	if err != nil {
		return err
	}
	if s.clock.At = time.Now(); !s.idle() {
		if s.clock.At, err = s.chooseStart(ctx); err != nil {
			return err
		}
	}
	err = s.step(ctx, func(ctx context.Context, r *router) error { return r.client.Start(ctx, s.clock.At.Add(r.ahead)) })
	if err != nil {
		return err
	}
	return sleep(ctx, time.Until(s.clock.At))
}

// idle reports whether nothing happens in the lab but by hand, so that no router can be late for its start.
func (s *Session) idle() bool {
	return s.lab.End() == plan.Never && s.lab.Trace == nil && len(s.lab.Events) == 0 && s.lab.Rate(0) == 0
}

// chooseStart rehearses a round of calls, to find an instant that all will hear of in time.
func (s *Session) chooseStart(ctx context.Context) (time.Time, error) {
	rehearsal := time.Now()
	err := s.step(ctx, func(ctx context.Context, r *router) error { return r.client.Ping(ctx) })
	return time.Now().Add(50*time.Millisecond + 3*time.Since(rehearsal)), err
}
