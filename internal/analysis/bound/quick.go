package bound

import (
	"context"
	"crypto/sha256"
	"fmt"
	"sync"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Quick remembers the bounds of a sweep's runs, most of which share theirs. The zero value is ready.
type Quick struct{ known sync.Map }

// Hops returns the bound that holds for a run with its schemes, or nil if there is none or it is not cheap.
func (b *Quick) Hops(lab *plan.Lab) *float64 {
	const mostObjects, mostCells = 1_000_000, 1_000_000
	q := question{anyCache: lab.LeavesRoutes()}
	cells, objects := 0, 0
	for _, c := range lab.Catalogs {
		cells, objects = cells+len(c.Origins)*len(lab.Routers), objects+c.Objects
	}
	if lab.Foreseen || len(lab.Routers) > 2000 || cells > mostCells || objects > mostObjects || networkObstacle(lab, false) != "" || demandObstacle(lab) != "" {
		return nil
	}
	once, _ := b.known.LoadOrStore(fingerprint(lab, q), sync.OnceValue(func() *float64 {
		p, err := newInstance(lab, q, steadyDemand)
		if err != nil {
			return nil
		}
		d := p.affordable(efforts[:fineEfforts], cheapWork)
		if d == nil {
			return nil
		}
		least, _ := d.raise(context.Background()) // only the context can fail
		return &least
	}))
	return once.(func() *float64)()
}

// fingerprint is of all that a bound on hops depends on.
func fingerprint(lab *plan.Lab, q question) [sha256.Size]byte {
	text := fmt.Append(nil, q)
	for _, l := range lab.Links {
		text = fmt.Appendln(text, l.From, l.To, l.Cost, l.Shape.Down)
	}
	for _, c := range lab.Catalogs {
		c.Cycle, c.Shots, c.Drift, c.Locality = nil, nil, nil, nil // where the bound holds, they change no share
		text = fmt.Appendln(text, c)
	}
	for i := range lab.Routers {
		text = fmt.Appendln(text, lab.Routers[i].Cache.Size)
		for _, c := range lab.Routers[i].Consumers {
			now := c.PhaseAt(lab.Warmup)
			text = fmt.Appendln(text, c.Catalog, c.Ranking, c.Crowd, now.Rate, now.Shift)
		}
	}
	return sha256.Sum256(text)
}
