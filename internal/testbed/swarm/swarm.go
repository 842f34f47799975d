// Package swarm spreads a lab over the hosts of a Docker Swarm.
//
// Each host runs one service, whose tasks are that host's routers, on an overlay
// network of the lab's own. The routers dial a relay beside the manager, which
// passes their streams on through the Docker API. So the manager's API is all
// that this process has to reach, and it opens no port.
package swarm

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/docker/docker/api/types/swarm"
	"github.com/docker/docker/api/types/system"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testbed/docker"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// Runtime is the swarm runtime.
type Runtime struct {
	engine func() (*docker.Engine, error)
}

// New returns the runtime, on the engine that the docker command would use.
func New() *Runtime { return &Runtime{engine: sync.OnceValues(docker.Connect)} }

// Name implements runtime.Runtime.
func (*Runtime) Name() string { return "swarm" }

// Check implements runtime.Runtime.
func (r *Runtime) Check(ctx context.Context) (string, error) {
	c, err := r.cluster(ctx)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("Docker %s at %s; %d of %d hosts can take routers", c.info.ServerVersion, c.DaemonHost(), len(c.hosts), len(c.hosts)+len(c.unfit)), nil
}

// Hosts implements runtime.Cluster.
func (r *Runtime) Hosts(ctx context.Context) ([]string, error) {
	c, err := r.cluster(ctx)
	return names(c.hosts), err
}

// manager is the engine through which the Swarm is used.
type manager struct {
	*docker.Engine
	info system.Info
}

func (r *Runtime) manager(ctx context.Context) (m manager, err error) {
	if m.Engine, err = r.engine(); err != nil {
		return m, err
	}
	if m.info, err = m.Describe(ctx); err != nil || m.info.Swarm.ControlAvailable {
		return m, err
	}
	cause, remedy := "is in no Swarm", "make one with 'docker swarm init', or set DOCKER_HOST to a manager"
	switch m.info.Swarm.LocalNodeState {
	case swarm.LocalNodeStateInactive, "":
	case swarm.LocalNodeStateActive:
		cause, remedy = "is a worker of its Swarm", "set DOCKER_HOST to a manager"
	default:
		cause, remedy = fmt.Sprintf("has a Swarm in the state %q", m.info.Swarm.LocalNodeState), "see 'docker info'"
	}
	return m, &problem.Error{Cause: "the Docker engine at " + m.DaemonHost() + " " + cause, Remedy: remedy}
}

// labelSpare keeps routers off a node.
const labelSpare = "ndnlab.spare"

// host is a node of the Swarm.
type host struct {
	id, name     string
	cores        float64
	memory       int64
	down, active bool
	unfit        string // why it can take no router
}

func names(hosts []host) (all []string) {
	for _, h := range hosts {
		all = append(all, h.name)
	}
	return all
}

// cluster is the Swarm at one moment.
type cluster struct {
	manager
	self         host
	hosts, unfit []host // by name
}

func (r *Runtime) cluster(ctx context.Context) (c cluster, err error) {
	if c.manager, err = r.manager(ctx); err != nil {
		return c, err
	}
	all, err := c.nodes(ctx)
	if err != nil {
		return c, err
	}
	for _, h := range all {
		if h.id == c.info.Swarm.NodeID {
			c.self = h
		}
		if h.unfit == "" {
			c.hosts = append(c.hosts, h)
		} else {
			c.unfit = append(c.unfit, h)
		}
	}
	if !c.self.active {
		return c, &problem.Error{
			Cause:  fmt.Sprintf("the manager %q is drained or paused, so the routers' relay cannot run there", c.self.name),
			Remedy: "'docker node update --availability active --label-add " + labelSpare + " " + c.self.id + "' allows that, and still keeps routers off it",
		}
	}
	if len(c.hosts) == 0 {
		return c, &problem.Error{Cause: "no host of the Swarm can take routers", Remedy: "see 'docker node ls' for one that is ready, active and runs Linux"}
	}
	return c, nil
}

func (m manager) nodes(ctx context.Context) ([]host, error) {
	nodes, err := docker.Call(ctx, m.Engine, "listing the Swarm's hosts", func(ctx context.Context) ([]swarm.Node, error) {
		return m.NodeList(ctx, swarm.NodeListOptions{})
	})
	return hostsOf(nodes, m.info.Architecture), err
}

func hostsOf(nodes []swarm.Node, architecture string) (hosts []host) {
	bearers := map[string]int{}
	for _, n := range nodes {
		bearers[n.Description.Hostname]++
	}
	for _, n := range nodes {
		d := &n.Description
		h := host{id: n.ID, name: d.Hostname, cores: max(float64(d.Resources.NanoCPUs)/1e9, 1), memory: d.Resources.MemoryBytes}
		if bearers[h.name] > 1 || h.name == "" {
			h.name += fmt.Sprintf(".%.6s", n.ID)
		}
		_, spared := n.Spec.Labels[labelSpare]
		switch h.active = n.Spec.Availability == swarm.NodeAvailabilityActive; {
		case n.Status.State != swarm.NodeStateReady:
			h.down, h.unfit = n.Status.State == swarm.NodeStateDown, "its state is "+string(n.Status.State)
		case !h.active:
			h.unfit = "its availability is " + string(n.Spec.Availability)
		case spared:
			h.unfit = "it has the label " + labelSpare
		case d.Platform.OS != "linux" || d.Platform.Architecture != architecture:
			h.unfit = fmt.Sprintf("it runs %s/%s, and routers need linux/%s", d.Platform.OS, d.Platform.Architecture, architecture)
		}
		hosts = append(hosts, h)
	}
	slices.SortFunc(hosts, func(a, b host) int { return cmp.Compare(a.name, b.name) })
	return hosts
}

// chosen returns the hosts that a lab may use.
func (c cluster) chosen(opts runtime.Options) ([]host, error) {
	if opts.Host == "" {
		for _, h := range c.unfit {
			opts.Notify(fmt.Sprintf("host %q is left out: %s", h.name, h.unfit))
		}
		return c.hosts, nil
	}
	if i := slices.Index(names(c.hosts), opts.Host); i >= 0 {
		return c.hosts[i : i+1], nil
	}
	return nil, fmt.Errorf("host %q can take routers no more; see 'docker node ls'", opts.Host)
}
