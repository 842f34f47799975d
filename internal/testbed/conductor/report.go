package conductor

import (
	"context"
	"errors"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/core/meter"
)

// reading is a round of snapshots that a watcher asked for.
type reading struct {
	commands int64 // how many preceded the last round
	report   *meter.Report
	taken    time.Time
}

// Latest returns each router's last counts, which must not be changed. They
// are at most a Period old, and cost the routers nothing, unless a command has
// changed the lab since.
func (s *Session) Latest(ctx context.Context) []control.Snapshot {
	s.reading.Lock()
	if commands := s.commands.Load(); commands != s.recent.commands {
		if _, err := s.gather(ctx, false, s.watchdog.limit()); err == nil {
			s.recent = reading{commands: commands}
		}
	}
	s.reading.Unlock()
	snapshots := make([]control.Snapshot, len(s.routers))
	for i, r := range s.routers {
		snapshots[i] = r.last()
	}
	return s.drops.addTo(snapshots)
}

// Brief is a report of Latest, so it lacks the timeline, the objects and the cached keys.
func (s *Session) Brief(ctx context.Context) *meter.Report { return s.merge(s.Latest(ctx)) }

// Report reads the whole counts so far. Callers within half a Period share one, and must not change it.
func (s *Session) Report(ctx context.Context) (*meter.Report, error) {
	s.reading.Lock()
	defer s.reading.Unlock()
	commands := s.commands.Load()
	if commands == s.recent.commands && time.Since(s.recent.taken) < s.Period()/2 {
		return s.recent.report, nil
	}
	ctx, cancel := s.whileAlive(ctx)
	defer cancel()
	snapshots, err := s.gather(ctx, true, maxPatience)
	if err != nil {
		return nil, err
	}
	s.recent = reading{commands, s.merge(s.drops.addTo(snapshots)), time.Now()}
	return s.recent.report, nil
}

// Finish is the last report. A router that no longer answers is in it with
// its last counts, which lack the timeline; then there is an error too.
func (s *Session) Finish() (*meter.Report, error) {
	limit := s.watchdog.limit()
	if s.life.Err() == nil && s.Elapsed() >= s.lab.End() {
		limit = maxPatience // a whole run is at stake, and the watchdog still runs
		defer context.AfterFunc(s.life, s.abandonFrozen)()
	}
	snapshots, err := s.gather(context.Background(), true, limit)
	if s.kernelShapes() {
		ctx, cancel := context.WithTimeout(context.Background(), s.watchdog.limit())
		defer cancel()
		err = errors.Join(err, s.readDrops(ctx))
	}
	return s.merge(s.drops.addTo(snapshots)), s.explain(err)
}

func (s *Session) abandonFrozen() {
	for _, r := range s.routers {
		if r.frozen.Load() {
			_ = r.client.Close() // only to end the call under way
		}
	}
}

// Unlogged counts the requests that OnRequest missed because it was too slow.
func (s *Session) Unlogged() (n int64) {
	for _, r := range s.routers {
		n += r.last().Unlogged
	}
	return n
}

// gather asks every router, whatever becomes of the others, and returns the first error.
func (s *Session) gather(ctx context.Context, full bool, limit time.Duration) ([]control.Snapshot, error) {
	snapshots := make([]control.Snapshot, len(s.routers))
	// Once one router has used up the limit, those after it get only a moment.
	var impatient sync.Once
	late, hurry := context.WithCancel(ctx)
	defer hurry()
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i, r := range s.routers {
		if r.frozen.Load() {
			snapshots[i] = r.last()
			continue
		}
		group.Go(func() (err error) {
			limited, cancel := context.WithTimeout(late, limit)
			defer cancel()
			if snapshots[i], err = r.snapshot(limited, full); err == nil {
				return nil
			}
			if r.frozen.Load() || errors.Is(err, context.DeadlineExceeded) {
				impatient.Do(func() { time.AfterFunc(time.Second, hurry) })
				err = errors.New("it froze, and did not give its counts")
			}
			return r.blame(ctx, err)
		})
	}
	return snapshots, group.Wait()
}

func (s *Session) merge(snapshots []control.Snapshot) *meter.Report {
	report := &meter.Report{Nodes: make([]meter.Node, len(snapshots)), Requests: &meter.Requests{}, Spread: s.spread}
	for i := range snapshots {
		report.Elapsed = max(report.Elapsed, snapshots[i].Elapsed)
		report.Nodes[i] = snapshots[i].Node
		report.Requests.Merge(snapshots[i].Requests)
	}
	return report
}
