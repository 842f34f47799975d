package trace

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/internal/lab/routing"
	"github.com/ndnlab/ndnlab/node"
)

// pace spaces requests so that each has ended before the next begins. Times that
// are known beforehand are the same for every scheme and in every runtime.
type pace struct {
	// unsure means that only an Interest's lifetime bounds its time: packets may be lost, or make detours.
	unsure    bool
	roundTrip time.Duration // the longest
	perByte   float64       // nanoseconds, on the longest route
	speed     float64
}

const (
	// paceMargin is for the lateness of real routers.
	paceMargin = 10 * time.Millisecond
	// paceOverhead is more than the bytes of an Interest and its Data, less the content.
	paceOverhead = 1000
)

func paceOf(lab *plan.Lab, speed float64) pace {
	p, slowest := pace{speed: speed}, math.Inf(1)
	p.unsure = slices.ContainsFunc(lab.Events, func(e plan.Event) bool { return e.Link != nil || e.Router != nil }) || lab.LeavesRoutes()
	for _, l := range lab.Links {
		worst := l.Shape.Worst()
		if p.unsure = p.unsure || worst.Loss > 0 || worst.Down; worst.Bandwidth > 0 {
			slowest = min(slowest, worst.Bandwidth)
		}
	}
	network, seen := routing.Network(lab), map[string]bool{}
	for _, c := range lab.Catalogs {
		for _, o := range c.Origins {
			holders := fmt.Sprint(o.Holders())
			if p.unsure || seen[holders] {
				continue
			}
			seen[holders] = true
			delay, hops := farthest(network, o.Holders())
			p.roundTrip, p.perByte = max(p.roundTrip, 2*delay), max(p.perByte, float64(hops)*8e9/slowest)
		}
	}
	return p
}

// farthest returns the greatest delay and the most hops on any route to an origin.
func farthest(network node.Network, holders []int) (delay time.Duration, hops int) {
	paths := network.Toward(holders...)
	order, delays := make([]int, len(paths)), make([]time.Duration, len(paths))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return paths[a].Hops - paths[b].Hops })
	for _, router := range order {
		if hops = paths[router].Hops; hops > 0 {
			up := network.Neighbors(router)[paths[router].Next]
			delays[router] = delays[up.ID] + up.Delay
		}
	}
	return slices.Max(delays), hops
}

// gap is the time from a request to the next.
func (p *pace) gap(c *plan.Catalog, a plan.Arrival) time.Duration {
	chunks, window := traffic.Requests(c, &a), max(c.Window, 1)
	rounds := float64((chunks + window - 1) / window)
	took := rounds * float64(p.roundTrip)
	if p.unsure {
		took = rounds * float64(c.Lifetime) * float64(2*c.Retries+1)
	} else if p.perByte > 0 {
		took += float64(p.perByte * float64(cmp.Or(int64(a.Size), traffic.Bytes(c, a.Object))+int64(chunks)*paceOverhead))
	}
	return time.Duration(min((took+float64(paceMargin))/p.speed, float64(plan.Unsettled)))
}

// evenGap returns the gap if it is the same for all requests, and otherwise 0.
func (p *pace) evenGap(catalogs []plan.Catalog) time.Duration {
	c := &catalogs[0]
	if len(catalogs) > 1 || p.perByte > 0 || c.Chunked || c.MaxBytes > int64(c.ChunkSize) {
		return 0
	}
	return p.gap(c, plan.Arrival{})
}
