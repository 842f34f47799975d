package forwarder

import (
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Up to this many routes, comparing with each beats hashing.
const fewRoutes = 8

var noRoute = plan.Route{Catalog: -1}

// fib finds the longest matching prefix. It can compare bytes, because a name
// that starts with a prefix's bytes starts with its components.
type fib struct {
	routes   []plan.Route
	byPrefix map[string]*plan.Route
	lengths  []int // of the prefixes, rising
}

// SetRoutes replaces the FIB. Of two routes with one prefix, the first counts.
func (r *Router) SetRoutes(routes []plan.Route) {
	f := fib{routes: routes}
	if len(routes) > fewRoutes {
		f.byPrefix = make(map[string]*plan.Route, len(routes))
		for i := range slices.Backward(routes) {
			f.byPrefix[string(routes[i].Prefix)] = &routes[i]
			f.lengths = append(f.lengths, len(routes[i].Prefix))
		}
		slices.Sort(f.lengths)
		f.lengths = slices.Clone(slices.Compact(f.lengths))
	}
	r.fib = f
}

// Reroute changes one of the routes that SetRoutes was given, in place.
func (r *Router) Reroute(route int, nextHops []node.Face) { r.fib.routes[route].NextHops = nextHops }

// Route returns the route that a name takes. Its Prefix is nil if there is none.
func (r *Router) Route(name ndn.Name) *plan.Route { return r.fib.lookup(name) }

func (f *fib) lookup(name ndn.Name) *plan.Route {
	switch {
	case f.byPrefix != nil:
		return f.lookupMany(name)
	case len(f.routes) == 1 && name.HasPrefix(f.routes[0].Prefix):
		return &f.routes[0]
	}
	best, length := &noRoute, -1
	for i := range f.routes {
		if route := &f.routes[i]; len(route.Prefix) > length && name.HasPrefix(route.Prefix) {
			best, length = route, len(route.Prefix)
		}
	}
	return best
}

func (f *fib) lookupMany(name ndn.Name) *plan.Route {
	for _, n := range slices.Backward(f.lengths) {
		if n > len(name) {
			continue
		}
		if route, ok := f.byPrefix[string(name[:n])]; ok {
			return route
		}
	}
	return &noRoute
}
