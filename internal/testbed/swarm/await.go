package swarm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/swarm"
	"github.com/docker/docker/pkg/stdcopy"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testbed/docker"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

const (
	// stallLimit is how long the start may go without any task getting further.
	stallLimit = 3 * time.Minute
	// hearOthers is how long a failure waits for other hosts' like it, so that one message names all.
	hearOthers = 3 * time.Second
)

// await returns when every router has dialled in, or one never will.
func (l *lab) await(ctx context.Context, services []string) error {
	var (
		tasks    []swarm.Task
		changed  = time.Now()
		failedAt time.Time
		progress int
	)
	for {
		select {
		case <-l.door.full:
			return nil
		case <-l.door.shut:
			return fmt.Errorf("the relay on host %q has gone\n%s", l.self.name, l.door.log.Last(10))
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause(len(tasks))):
		}
		hosts, err := l.nodes(ctx)
		if err != nil {
			return err
		}
		if tasks, err = l.tasks(ctx, l.found); err != nil {
			return err
		}
		var states []standing
		for i, s := range l.shares {
			if j := slices.IndexFunc(hosts, func(h host) bool { return h.id == s.id }); j < 0 || hosts[j].down {
				return fmt.Errorf("host %q was lost while the lab was starting", s.name)
			}
			states = append(states, standingOf(tasks, services[i]))
		}
		// Hosts' clocks differ, so the tasks' own times are not used.
		if now := progressOf(tasks); now != progress {
			progress, changed = now, time.Now()
		}
		if slices.ContainsFunc(states, func(s standing) bool { return s.failed != nil }) {
			if failedAt.IsZero() {
				failedAt = time.Now()
			}
			if time.Since(failedAt) > hearOthers || !slices.ContainsFunc(states, func(s standing) bool { return s.failed == nil && !s.hasImage }) {
				return l.failure(ctx, states)
			}
		}
		if time.Since(changed) > stallLimit && slices.Max(l.door.missing()) > 0 {
			return l.stalled(states)
		}
	}
}

// pause is the time between two listings of so many tasks.
func pause(tasks int) time.Duration {
	return 200*time.Millisecond + time.Duration(tasks)*time.Millisecond
}

func progressOf(tasks []swarm.Task) (sum int) {
	for _, t := range tasks {
		sum += 1 + slices.Index([]swarm.TaskState{swarm.TaskStateAssigned, swarm.TaskStatePreparing, swarm.TaskStateStarting, swarm.TaskStateRunning}, t.Status.State)
	}
	return sum
}

// standing is how far one service's tasks have got.
type standing struct {
	hasImage        bool
	failed, waiting *swarm.Task // one of those that have ended, and one of those that do not run yet
}

func standingOf(tasks []swarm.Task, service string) (s standing) {
	for i := range tasks {
		if tasks[i].ServiceID != service {
			continue
		}
		switch t := &tasks[i]; t.Status.State {
		case swarm.TaskStateRunning:
			s.hasImage = true
		case swarm.TaskStateStarting:
			s.hasImage, s.waiting = true, t
		case swarm.TaskStateRejected, swarm.TaskStateFailed, swarm.TaskStateComplete, swarm.TaskStateShutdown, swarm.TaskStateOrphaned:
			s.failed = t
		default:
			s.waiting = t
		}
	}
	return s
}

func (l *lab) failure(ctx context.Context, states []standing) error {
	var errs []error
	for i, s := range states {
		switch name := l.shares[i].name; {
		case s.failed == nil:
		case strings.Contains(s.failed.Status.Err, "No such image"):
			errs = append(errs, &problem.Error{
				Cause:  fmt.Sprintf("host %q lacks the routers' image", name),
				Remedy: "name its engine with --engine, or give an --image that it can pull",
			})
		default:
			errs = append(errs, fmt.Errorf("a router on host %q did not start: %s%s", name, statusOf(s.failed), l.lastWords(ctx, s.failed)))
		}
	}
	return errors.Join(errs...)
}

func statusOf(t *swarm.Task) string {
	return strings.TrimSuffix(fmt.Sprintf("its task is %s: %s", t.Status.State, t.Status.Err), ": ")
}

// lastWords is what a task wrote before it had a stream, if its host still tells.
func (l *lab) lastWords(ctx context.Context, t *swarm.Task) string {
	ctx, cancel := context.WithTimeout(ctx, hearOthers)
	defer cancel()
	log := runtime.NewTail()
	_ = l.Do(ctx, "reading a task's log", func(ctx context.Context) error {
		text, err := l.TaskLogs(ctx, t.ID, container.LogsOptions{ShowStdout: true, ShowStderr: true})
		if err == nil {
			defer text.Close()
			_, err = stdcopy.StdCopy(log, log, text)
		}
		return err
	})
	log.End()
	return strings.TrimRight("\n"+log.Last(10), "\n")
}

func (l *lab) stalled(states []standing) error {
	var errs []error
	for i, missing := range l.door.missing() {
		why := "their tasks run, so see that the hosts reach each other on " + swarmPorts
		if states[i].waiting != nil {
			why = "for one, " + statusOf(states[i].waiting)
		}
		if missing > 0 {
			errs = append(errs, fmt.Errorf("%d routers on host %q did not report within %v; %s", missing, l.shares[i].name, stallLimit, why))
		}
	}
	return errors.Join(errs...)
}

func (m manager) tasks(ctx context.Context, lab runtime.Found) ([]swarm.Task, error) {
	return docker.Call(ctx, m.Engine, "listing tasks", func(ctx context.Context) ([]swarm.Task, error) {
		return m.TaskList(ctx, swarm.TaskListOptions{Filters: filterOf(lab)})
	})
}
