package conductor

import (
	"context"
	"sync"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
)

// Spread is where the routers run. It is nil if all are on this machine.
func (s *Session) Spread() *meter.Spread { return s.spread }

// least keeps the best reading for each key: that with the shortest round trip,
// which queues and the scheduler have disturbed least.
type least[K comparable] struct {
	mu       sync.Mutex
	readings map[K]timing
}

type timing struct{ roundTrip, ahead time.Duration }

func (l *least[K]) offer(key K, t timing) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.readings == nil {
		l.readings = map[K]timing{}
	}
	if best, ok := l.readings[key]; !ok || t.roundTrip < best.roundTrip {
		l.readings[key] = t
	}
}

// readClocks finds one offset for each host. It trusts only one that the time of
// the reading cannot explain, so that routers on our own clock start exactly together.
func (s *Session) readClocks(ctx context.Context) error {
	const readersPerHost = 8
	var clocks least[string]
	reads, readers := make([]bool, len(s.routers)), map[string]int{}
	for id, r := range s.routers {
		readers[r.process.Host]++
		reads[id] = readers[r.process.Host] <= readersPerHost
	}
	err := s.step(ctx, func(ctx context.Context, r *router) error {
		if !reads[r.plan.ID] {
			return nil
		}
		ahead, roundTrip, err := r.client.Clock(ctx)
		if err == nil {
			clocks.offer(r.process.Host, timing{roundTrip, ahead})
		}
		return err
	})
	for _, r := range s.routers {
		if best := clocks.readings[r.process.Host]; best.ahead.Abs() > best.roundTrip/2 {
			r.ahead = best.ahead
		}
	}
	return err
}

// transitRounds is how often a link between hosts is timed.
const transitRounds = 16

// subtractTransit measures the delay between hosts, and has the routers add only the rest.
func (s *Session) subtractTransit(ctx context.Context) error {
	if len(s.routers) == 0 || s.routers[0].process.Host == "" {
		return nil
	}
	way := func(a, b int) (hosts [2]string, crosses bool) {
		x, y := s.routers[a].process.Host, s.routers[b].process.Host
		return [2]string{min(x, y), max(x, y)}, x != y
	}
	spread := &meter.Spread{Transit: make([]time.Duration, len(s.lab.Links))}
	for _, r := range s.routers {
		spread.Hosts = append(spread.Hosts, r.process.Host)
	}
	for _, l := range s.lab.Links {
		if _, crosses := way(l.From, l.To); crosses {
			for _, r := range []*router{s.routers[l.From], s.routers[l.To]} {
				r.transit = make([]time.Duration, len(r.plan.Faces))
			}
		}
	}
	var ways least[[2]string]
	err := s.step(ctx, func(ctx context.Context, r *router) error {
		for round := 0; r.transit != nil && round < transitRounds; round++ {
			roundTrips, err := s.probe(ctx, r)
			if err != nil {
				return err
			}
			for face, roundTrip := range roundTrips {
				if hosts, crosses := way(r.plan.ID, r.plan.Faces[face].ID); crosses {
					ways.offer(hosts, timing{roundTrip: roundTrip})
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, l := range s.lab.Links {
		if hosts, crosses := way(l.From, l.To); crosses {
			transit := s.clock.Shrink(ways.readings[hosts].roundTrip / 2)
			spread.Transit[i], s.routers[l.From].transit[l.FromFace], s.routers[l.To].transit[l.ToFace] = transit, transit, transit
		}
	}
	s.spread = spread
	return s.step(ctx, func(ctx context.Context, r *router) error {
		if r.transit == nil {
			return nil
		}
		return r.client.Shorten(ctx, r.transit)
	})
}
