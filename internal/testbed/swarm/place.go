package swarm

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/limits"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/ndnlab/ndnlab/internal/testbed/swarm/partition"
)

const (
	// perHost is what fits on the overlay's bridge, which has 1,023 ports.
	perHost = 1000
	// routerMemory is a router's with an empty cache, the engine's shim included.
	routerMemory = 16e6
	// idleLoad is the rate of Interests that a router's mere presence counts as.
	idleLoad = 100
	// A link shorter than shortLink may be shorter than the way between hosts, so cutting it costs more.
	shortLink, shortCost = time.Millisecond, 4
)

// share is one host's part of a lab.
type share struct {
	host
	routers []int // by the task's slot, less one
	image   string
}

// place splits a lab among hosts, in proportion to their cores. A host that gets no router has no share.
func place(lab *plan.Lab, hosts []host) ([]share, error) {
	if len(lab.Routers) > perHost*len(hosts) {
		return nil, &problem.Error{
			Cause:  fmt.Sprintf("%d routers need at least %d hosts, because an overlay network holds %d on each, and there are %d", len(lab.Routers), (len(lab.Routers)+perHost-1)/perHost, perHost, len(hosts)),
			Remedy: "add hosts, or use a smaller lab or --runtime sim",
		}
	}
	edges := make([]partition.Edge, len(lab.Links))
	for i, l := range lab.Links {
		if edges[i] = (partition.Edge{A: l.From, B: l.To, Cost: 1}); l.Shape.Delay < shortLink {
			edges[i].Cost = shortCost
		}
	}
	loads, cores := expectedRates(lab), make([]float64, len(hosts))
	for i := range loads {
		loads[i] += idleLoad
	}
	shares := make([]share, len(hosts))
	for i, h := range hosts {
		shares[i].host, cores[i] = h, h.cores
	}
	parts := partition.Split(loads, edges, cores)
	spill(lab, parts, len(hosts))
	for router, part := range parts {
		shares[part].routers = append(shares[part].routers, router)
	}
	return slices.DeleteFunc(shares, func(s share) bool { return len(s.routers) == 0 }), nil
}

// spill moves routers off hosts that have more than fit: those with a neighbour
// on a host with room first, and then any.
func spill(lab *plan.Lab, parts []int, hosts int) {
	counts := make([]int, hosts)
	for _, part := range parts {
		counts[part]++
	}
	var move func(router, to int)
	move = func(router, to int) {
		if counts[parts[router]] <= perHost || counts[to] >= perHost {
			return
		}
		counts[parts[router]]--
		counts[to]++
		parts[router] = to
		for _, face := range lab.Routers[router].Faces {
			move(face.ID, to)
		}
	}
	for _, l := range lab.Links {
		move(l.From, parts[l.To])
		move(l.To, parts[l.From])
	}
	for router := range parts {
		move(router, slices.Index(counts, slices.Min(counts)))
	}
}

// fits compares each share with its host's memory.
func fits(lab *plan.Lab, shares []share, opts runtime.Options) error {
	var errs []error
	for _, s := range shares {
		part := plan.Lab{Run: lab.Run}
		for _, router := range s.routers {
			part.Routers = append(part.Routers, lab.Routers[router])
		}
		memory := limits.Memory(fmt.Sprintf("the memory of host %q or the number of hosts", s.name), s.memory, routerMemory)
		errs = append(errs, limits.Check([]limits.Limit{memory}, &part, opts))
	}
	return errors.Join(errs...)
}

func describe(lab *plan.Lab, shares []share) string {
	var counts []string
	where := make([]string, len(lab.Routers))
	for _, s := range shares {
		counts = append(counts, fmt.Sprintf("%d on %s", len(s.routers), s.name))
		for _, router := range s.routers {
			where[router] = s.id
		}
	}
	cut := 0
	for _, l := range lab.Links {
		if where[l.From] != where[l.To] {
			cut++
		}
	}
	return fmt.Sprintf("routers: %s; %d of %d links join two hosts", strings.Join(counts, ", "), cut, len(lab.Links))
}
