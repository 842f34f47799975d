package gateway

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ndnlab/ndnlab/internal/agent/appface"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/routing"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// tables gives each router its routes to the nearest router where each prefix is registered.
func tables(lab *plan.Lab, at time.Duration, registered map[int][]appface.Route) [][]plan.Route {
	all := make([][]plan.Route, len(lab.Routers))
	servers := map[string][]int{} // by prefix
	for _, router := range slices.Sorted(maps.Keys(registered)) {
		all[router] = appface.Table(registered[router])
		for _, route := range all[router] {
			if !route.Prefix.HasPrefix(appface.Localhost) && !route.Prefix.HasPrefix(appface.Localhop) {
				servers[string(route.Prefix)] = append(servers[string(route.Prefix)], router)
			}
		}
	}
	searched := map[string][][]node.Face{} // most prefixes share their routers
	for _, prefix := range slices.Sorted(maps.Keys(servers)) {
		targets := servers[prefix]
		key := fmt.Sprint(targets)
		if searched[key] == nil {
			searched[key] = routing.NextHops(lab, at, targets...)
		}
		for router, hops := range searched[key] {
			if !slices.Contains(targets, router) {
				all[router] = append(all[router], plan.Route{Prefix: ndn.Name(prefix), Catalog: -1, NextHops: hops})
			}
		}
	}
	return all
}

// install returns when every router has its routes. The caller holds the lock.
func (g *Gateway) install() error {
	var calls errgroup.Group
	calls.SetLimit(64)
	for router, table := range tables(g.session.Lab(), g.session.Elapsed(), g.registered) {
		if !reflect.DeepEqual(table, g.installed[router]) {
			g.installed[router] = table
			calls.Go(func() error { return g.session.Client(router).SetAppRoutes(g.life, table) })
		}
	}
	return calls.Wait()
}

// followEvents reroutes when the lab's own routes have followed an event.
func (g *Gateway) followEvents() {
	tick := time.NewTicker(50 * time.Millisecond)
	defer tick.Stop()
	for followed := time.Duration(-1); ; {
		select {
		case <-g.life.Done():
			return
		case <-tick.C:
		}
		lab, latest := g.session.Lab(), followed
		for _, e := range lab.Events {
			if e.At <= g.session.Elapsed()-lab.RerouteDelay {
				latest = e.At
			}
		}
		if latest != followed {
			followed = latest
			g.mu.Lock()
			_ = g.install() // the session reports a router that has gone
			g.mu.Unlock()
		}
	}
}
