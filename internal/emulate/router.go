package emulate

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ndnlab/ndnlab/internal/control"
	"github.com/ndnlab/ndnlab/internal/meter"
	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/runtime"
	"github.com/ndnlab/ndnlab/node"
)

// router is the session's end of one router.
type router struct {
	plan    *plan.Router
	process runtime.Router
	client  *control.Client
	ahead   time.Duration // its wall clock, less ours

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

// lessTransit leaves a face only the delay that the way between two hosts does not already add.
func (r *router) lessTransit(face node.Face, shape plan.Shape) plan.Shape {
	if r.process.Transit != nil {
		shape.Delay = max(shape.Delay-r.process.Transit[face], 0)
	}
	return shape
}

func (r *router) ownChanges(changes []plan.Change) []plan.Change {
	changes = slices.Clone(changes)
	for i := range changes {
		if c := &changes[i]; c.Kind == plan.Reshape {
			c.Shape = r.lessTransit(c.Face, c.Shape)
		}
	}
	return changes
}

func (r *router) ownPlan() plan.Router {
	own := *r.plan
	own.Changes = r.ownChanges(own.Changes)
	own.Faces = slices.Clone(own.Faces)
	for i := range own.Faces {
		own.Faces[i].Shape = r.lessTransit(node.Face(i), own.Faces[i].Shape)
	}
	return own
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
