package host

import (
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Schedule replaces the changes that are still to come. Any whose time has
// passed are made by the next Advance, so they must not be ones already made.
func (h *Host) Schedule(changes []plan.Change) {
	h.changes = changes
	h.lookAhead()
}

// SetAppRoutes replaces the routes that applications have registered.
func (h *Host) SetAppRoutes(routes []plan.Route) {
	h.appRoutes = routes
	h.installRoutes()
}

func (h *Host) installRoutes() {
	if h.router != nil {
		h.router.SetRoutes(h.Routes())
	}
}

func (h *Host) apply(c *plan.Change) {
	if h.foreign != nil {
		defer h.tellForeign(c.Kind)
	}
	switch c.Kind {
	case plan.Reshape:
		h.links[c.Index].Reshape(c.Shape)
	case plan.Reroute:
		if !h.rerouted {
			h.routes, h.rerouted = slices.Clone(h.routes), true // the plan's may be run again
			h.installRoutes()
		}
		if h.routes[c.Index].NextHops = c.NextHops; h.router != nil {
			h.router.Reroute(int(c.Index), c.NextHops)
		}
	case plan.Stop:
		h.router = nil
	case plan.Restart:
		if h.router != nil {
			return
		}
		// It started once, so only a scheme's panic can fail now.
		if err := h.start(); err != nil {
			panic(err)
		}
	}
}
