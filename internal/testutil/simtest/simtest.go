// Package simtest runs labs in virtual time for tests: whole, or a request at a time.
package simtest

import (
	"slices"
	"testing"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/sim"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Plan plans the first run of a lab, given as text, with key=value settings.
func Plan(t testing.TB, text string, set ...string) *plan.Lab {
	t.Helper()
	l, err := lab.Parse("test.yaml", []byte(text), lab.Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	p, err := l.Plan(l.Points[0])
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Run runs a lab to its end.
func Run(t testing.TB, text string, set ...string) *meter.Report {
	t.Helper()
	report, err := sim.Run(t.Context(), Plan(t, text, set...), sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// Lab is a lab whose consumers are silent, so that a test makes every request.
// All of them are measured.
type Lab struct {
	*sim.Network
	Plan *plan.Lab
	t    testing.TB
}

// New starts a lab.
func New(t testing.TB, text string, set ...string) *Lab {
	t.Helper()
	p := Plan(t, text, set...)
	p.Settle(0)
	p.Warmup, p.Duration, p.Auto = 0, 0, false
	for i := range p.Routers {
		p.Routers[i].Consumers = nil
	}
	n, err := sim.New(p, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &Lab{n, p, t}
}

// ID returns the ID of the router of that name.
func (l *Lab) ID(router string) int {
	l.t.Helper()
	id := slices.IndexFunc(l.Plan.Routers, func(r plan.Router) bool { return r.Name == router })
	if id < 0 {
		l.t.Fatalf("no router %q", router)
	}
	return id
}

// Name returns the name of the first chunk of an object of the first catalog.
func (l *Lab) Name(object int) ndn.Name { return traffic.ChunkName(&l.Plan.Catalogs[0], object, 0) }

// Fetch asks for an object at a router, and returns who answered: "" for nobody.
func (l *Lab) Fetch(router string, object int) (server string) {
	l.t.Helper()
	if r := l.Get(l.ID(router), l.Name(object)); r.Outcome != meter.Failed {
		return l.Plan.Routers[r.Server].Name
	}
	return ""
}

// Holders returns the routers that hold an object, in the lab's order.
func (l *Lab) Holders(object int) (routers []string) {
	for id, n := range l.Report().Nodes {
		if slices.Contains(n.Keys, l.Name(object).Key()) {
			routers = append(routers, l.Plan.Routers[id].Name)
		}
	}
	return routers
}
