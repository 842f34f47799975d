// Package netns runs each router as a process in a network namespace of its
// own. One keeper process is the parent of them all and wires them, because an
// ordinary user has that privilege only inside a user namespace, which a Go
// program cannot enter once it runs. Nothing is named or mounted, so nothing
// outlives the processes.
package netns

import (
	"context"
	"sync"

	"github.com/ndnlab/ndnlab/internal/testbed/limits"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// Runtime is the netns runtime.
type Runtime struct {
	mu     sync.Mutex
	about  string // set by a Check that succeeded
	asUser bool   // in a user namespace
	netem  bool
}

// New returns the runtime.
func New() *Runtime { return &Runtime{} }

// Name implements runtime.Runtime.
func (*Runtime) Name() string { return "netns" }

// Limits returns what bounds a lab's size.
func (*Runtime) Limits(context.Context) []limits.Limit {
	// While they start, both ends of a router's three streams are open here.
	return limits.Read(limits.Cost{Files: 6, Tasks: 6, Memory: 5e6, Namespaces: 1, Child: true})
}

// List implements runtime.Runtime. A lab cannot outlive its supervisor, whom the state folder names.
func (*Runtime) List(context.Context) ([]runtime.Found, error) { return nil, nil }

// Remove implements runtime.Runtime.
func (*Runtime) Remove(context.Context, runtime.Found) error { return nil }

// Netem reports whether this machine's kernel has netem. It fails where Check does.
func (r *Runtime) Netem(ctx context.Context) (bool, error) {
	_, err := r.Check(ctx)
	return err == nil && r.netem, err
}
