package routing

import (
	"cmp"
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
)

// Changes returns, by router, all that the events of an applied lab do to it,
// in order of time. It leaves the lab as it is.
func Changes(lab *plan.Lab) [][]plan.Change {
	changes := make([][]plan.Change, len(lab.Routers))
	if len(lab.Events) == 0 {
		return changes
	}
	add := func(router int, c plan.Change) { changes[router] = append(changes[router], c) }
	g, origins := newGraph(lab), originsOf(lab)
	tables := make([][]plan.Route, len(lab.Routers))
	for i := range tables {
		tables[i] = lab.Routers[i].Routes
	}
	events := slices.Clone(lab.Events)
	slices.SortStableFunc(events, func(a, b plan.Event) int { return cmp.Compare(a.At, b.At) })
	stale := false
	for i, e := range events {
		if e.Link != nil {
			l := lab.Links[e.Link.Link]
			add(l.From, plan.Change{At: e.At, Kind: plan.Reshape, Face: l.FromFace, Shape: e.Link.Shape})
			add(l.To, plan.Change{At: e.At, Kind: plan.Reshape, Face: l.ToFace, Shape: e.Link.Shape})
		}
		// Restarting a router that runs would empty its cache, which nobody asked for.
		if r := e.Router; r != nil && r.Stopped != g.stopped[r.Router] {
			kind := plan.Restart
			if r.Stopped {
				kind = plan.Stop
			}
			add(r.Router, plan.Change{At: e.At, Kind: kind})
		}
		stale = g.apply(e) || stale
		if last := i+1 == len(events) || events[i+1].At != e.At; stale && last {
			stale = false
			at := e.At + min(lab.RerouteDelay, plan.Never-e.At)
			for router := range g.update(tables, origins) {
				add(router, plan.Change{At: at, Kind: plan.Reroute, Routes: tables[router]})
			}
		}
	}
	for _, own := range changes {
		slices.SortStableFunc(own, func(a, b plan.Change) int { return cmp.Compare(a.At, b.At) })
	}
	return changes
}

// update replaces the tables that are out of date with new ones, and says whose they are.
func (g *graph) update(tables [][]plan.Route, origins []origin) map[int]bool {
	changed := map[int]bool{}
	g.toOrigins(origins, func(column int, hops [][]node.Face, _ []node.Path) {
		for router, table := range tables {
			if slices.Equal(table[column].NextHops, hops[router]) {
				continue
			}
			if !changed[router] {
				tables[router], changed[router] = slices.Clone(table), true
			}
			tables[router][column].NextHops = hops[router]
		}
	})
	return changed
}
