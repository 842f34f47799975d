package swarm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/docker/docker/api/types/filters"
	"github.com/docker/docker/api/types/network"
	"github.com/docker/docker/api/types/swarm"

	"github.com/ndnlab/ndnlab/internal/testbed/docker"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

const (
	// silentHost is how long to wait for a host to end another task. One that
	// is lost never does, and Swarm has it remove them when it is back.
	silentHost = 10 * time.Second
	stuckLimit = time.Minute
)

// List implements runtime.Runtime.
func (r *Runtime) List(ctx context.Context) ([]runtime.Found, error) {
	m, err := r.manager(ctx)
	if err != nil {
		return nil, runtime.Absent(err) // the docker runtime reports an engine in trouble
	}
	networks, err := m.networks(ctx, filters.NewArgs(filters.Arg("label", labelRouters)))
	var labs []runtime.Found
	for _, n := range networks {
		routers, _ := strconv.Atoi(n.Labels[labelRouters]) // only for show
		labs = append(labs, runtime.Found{Name: n.Labels[docker.LabelLab], Owner: n.Labels[docker.LabelOwner], Routers: routers, Started: n.Created})
	}
	return labs, err
}

// Remove implements runtime.Runtime.
func (r *Runtime) Remove(ctx context.Context, lab runtime.Found) error {
	m, err := r.manager(ctx)
	if err != nil {
		return err
	}
	return m.sweep(ctx, lab, docker.CreateGrace)
}

func filterOf(lab runtime.Found) filters.Args {
	return filters.NewArgs(filters.Arg("label", docker.LabelLab+"="+lab.Name), filters.Arg("label", docker.LabelOwner+"="+lab.Owner))
}

func (m manager) networks(ctx context.Context, filter filters.Args) ([]network.Summary, error) {
	return docker.Call(ctx, m.Engine, "listing networks", func(ctx context.Context) ([]network.Summary, error) {
		return m.NetworkList(ctx, network.ListOptions{Filters: filter})
	})
}

// sweep removes all of a lab. For the time quiet it watches for what a killed process had asked for.
func (m manager) sweep(ctx context.Context, lab runtime.Found, quiet time.Duration) error {
	if err := m.Sweep(ctx, lab, partRelay, 0, quiet); err != nil {
		return err
	}
	filter := filterOf(lab)
	err := removeAll(ctx, m, "services", m.ServiceRemove, func(s swarm.Service) string { return s.ID }, func(ctx context.Context) ([]swarm.Service, error) {
		return m.ServiceList(ctx, swarm.ServiceListOptions{Filters: filter})
	})
	if err != nil {
		return err
	}
	err = removeAll(ctx, m, "secrets", m.SecretRemove, func(s swarm.Secret) string { return s.ID }, func(ctx context.Context) ([]swarm.Secret, error) {
		return m.SecretList(ctx, swarm.SecretListOptions{Filters: filter})
	})
	if err != nil {
		return err
	}
	if err := m.awaitTasksGone(ctx, lab); err != nil {
		return err
	}
	// Each host removes its containers once their tasks have gone. Only the manager's can be watched.
	if err := m.Sweep(ctx, lab, partRouter, silentHost, 0); err != nil {
		return err
	}
	return removeAll(ctx, m, "networks", m.NetworkRemove, func(n network.Summary) string { return n.ID }, func(ctx context.Context) ([]network.Summary, error) {
		return m.NetworkList(ctx, network.ListOptions{Filters: filter})
	})
}

// removeAll tries until none is listed. Swarm refuses while what used one is still going.
func removeAll[T any](ctx context.Context, m manager, kind string, remove func(context.Context, string) error, id func(T) string, list func(context.Context) ([]T, error)) error {
	var failure error
	for deadline := time.Now().Add(stuckLimit); ; time.Sleep(50 * time.Millisecond) {
		left, err := docker.Call(ctx, m.Engine, "listing "+kind, list)
		if err != nil || len(left) == 0 {
			return err
		}
		if time.Now().After(deadline) {
			return errors.Join(fmt.Errorf("%d %s cannot be removed", len(left), kind), failure)
		}
		for _, item := range left {
			failure = m.Do(ctx, "removing "+kind, func(ctx context.Context) error { return remove(ctx, id(item)) })
		}
	}
}

func (m manager) awaitTasksGone(ctx context.Context, lab runtime.Found) error {
	for count, changed := 0, time.Now(); time.Since(changed) < silentHost; time.Sleep(pause(count)) {
		tasks, err := m.tasks(ctx, lab)
		if err != nil || len(tasks) == 0 {
			return err
		}
		hosts, err := m.nodes(ctx)
		tasks = slices.DeleteFunc(tasks, func(t swarm.Task) bool {
			return !slices.ContainsFunc(hosts, func(h host) bool { return h.id == t.NodeID && !h.down })
		})
		if err != nil || len(tasks) == 0 {
			return err
		}
		if len(tasks) != count {
			count, changed = len(tasks), time.Now()
		}
	}
	return nil
}
