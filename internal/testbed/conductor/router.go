package conductor

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/core/bridge"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// router is the session's end of one router.
type router struct {
	plan    *plan.Router
	process runtime.Router
	client  *control.Client
	ahead   time.Duration   // its wall clock, less ours
	transit []time.Duration // by face, the one-way delay before any shaping; nil is none

	// silence is how long its poll has been unanswered by the watchdog's
	// count, or negative while none is out.
	silence atomic.Int64
	frozen  atomic.Bool

	mu     sync.Mutex
	latest control.Snapshot // replaced, never changed
}

func newRouter(p *plan.Router, process runtime.Router, onRequest func(*meter.Request)) *router {
	var handlers control.Handlers
	if onRequest != nil {
		handlers.Requests = func(batch []meter.Request) {
			for i := range batch {
				onRequest(&batch[i])
			}
		}
	}
	if parent := bridge.Parent; parent != nil {
		handlers.Bridge = func(lines []byte, question bool) []byte {
			if question {
				return parent.Ask(p.ID, lines)
			}
			parent.Tell(lines)
			return nil
		}
	}
	r := &router{plan: p, process: process, client: control.NewClient(process.Stream, handlers)}
	r.silence.Store(notAsked)
	r.latest.Requests = &meter.Requests{}
	return r
}

// snapshot reads the counts, and keeps them unless later ones overtook them.
func (r *router) snapshot(ctx context.Context, full bool) (control.Snapshot, error) {
	snapshot, err := r.client.Snapshot(ctx, full)
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil {
		return r.latest, err
	}
	if snapshot.Elapsed >= r.latest.Elapsed {
		r.latest = snapshot
	}
	return snapshot, nil
}

func (r *router) last() control.Snapshot {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.latest
}

// String is its quoted name, with its host if it has one.
func (r *router) String() string {
	if r.process.Host == "" {
		return fmt.Sprintf("%q", r.plan.Name)
	}
	return fmt.Sprintf("%q on host %q", r.plan.Name, r.process.Host)
}

// atOnce bounds the calls under way, and so the replies held in memory.
const atOnce = 64

// each calls f for every router. The first error stops it, and names that router.
func (s *Session) each(ctx context.Context, f func(context.Context, *router) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for _, r := range s.routers {
		group.Go(func() error { return r.blame(ctx, f(ctx, r)) })
	}
	return group.Wait()
}
