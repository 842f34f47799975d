package machine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"syscall"
	"time"

	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/ndnlab/ndnlab/internal/testbed/state"
)

// Down ends a lab's supervisor, and removes whatever that leaves.
func Down(ctx context.Context, lab Lab) error {
	if lab.record.Alive {
		if err := stop(ctx, lab.record); err != nil {
			return err
		}
		// Trouble with a runtime has left the supervisor's own error, or shows below.
		labs, err := List(ctx)
		left := slices.ContainsFunc(labs, func(l Lab) bool { return l.Name == lab.Name && l.State == Abandoned })
		if !left && err == nil {
			return nil
		}
	}
	if lab.State != Foreign {
		// Holding the name keeps a new run of it from being swept away too.
		lease, err := state.Claim(lab.Name, lab.Runtime, lab.Routers)
		if errors.Is(err, state.ErrTaken) {
			if lab.owner == state.Owner() {
				return nil // that run clears the leftovers itself
			}
			return remove(ctx, lab)
		} else if err != nil {
			return err
		}
		return errors.Join(remove(ctx, lab), lease.Release())
	}
	return remove(ctx, lab)
}

func remove(ctx context.Context, lab Lab) error {
	for _, r := range All() {
		if r.Name() == lab.Runtime {
			return r.Remove(ctx, runtime.Found{Name: lab.Name, Owner: lab.owner})
		}
	}
	return nil
}

// stop asks a supervisor to end, and kills it if it does not.
func stop(ctx context.Context, r state.Record) error {
	supervisor, err := r.Supervisor()
	if err != nil {
		return err
	}
	for _, step := range []struct {
		signal os.Signal
		wait   time.Duration
	}{
		{syscall.SIGTERM, 15*time.Second + 100*time.Millisecond*time.Duration(r.Routers)},
		{os.Kill, 10 * time.Second},
	} {
		// The lock is the proof that the number still means the supervisor.
		for sent, deadline := false, time.Now().Add(step.wait); time.Now().Before(deadline); sent = true {
			if held, err := r.Held(); err != nil || !held {
				return errors.Join(err, ctx.Err())
			}
			if !sent {
				if err := supervisor.Signal(step.signal); errors.Is(err, os.ErrPermission) {
					return fmt.Errorf("cannot end process %d, which runs the lab %q: %w", r.PID, r.Name, err)
				}
			}
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-time.After(20 * time.Millisecond):
			}
		}
	}
	return fmt.Errorf("process %d, which runs the lab %q, does not end", r.PID, r.Name)
}
