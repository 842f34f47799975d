package planner

import (
	"fmt"
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// mostForNdnd is the most that its configuration can hold.
const mostForNdnd = 65535

// chooseForwarders refuses what a foreign forwarder cannot do.
func (p *planner) chooseForwarders() {
	var first spec.Text
	for i, n := range p.nodes {
		given, router := p.file.Forwarder, &p.lab.Routers[i]
		if n.Forwarder.Given() {
			given = n.Forwarder
		}
		if !given.Given() || given.Value == "ndnlab" {
			continue
		}
		if router.Forwarder = given.Value; !first.Given() {
			first = spec.Text(given)
		}
		if lack, remedy := foreignLack(router); lack != "" {
			p.Refuse(given.Src, fmt.Sprintf("%s has the forwarder %s, which cannot %s", syntax.Quote(router.Name), given.Value, lack), remedy+", or give it forwarder: ndnlab")
			return
		}
	}
	// A scheme that steers Interests needs every router on their way to know its headers.
	if i := slices.IndexFunc(p.rosters, func(r *roster) bool { return r.forwarding.Name != plan.PlainForwarding }); i >= 0 && first.Given() {
		p.Refuse(first.Src, fmt.Sprintf("%s cannot take part in the forwarding of %s", first.Value, p.rosters[i].forwarding.Name), "use best-route in all routers, or only ndnlab's own forwarder")
	}
}

func foreignLack(r *plan.Router) (lack, remedy string) {
	c := &r.Cache
	if c.Placement.Name == "none" {
		c.Size, c.Bytes, c.Slots = 0, 0, 0
	}
	switch {
	case c.Size == 0:
		c.Placement, c.Replacement, c.Sharing = plan.Choice{Name: "lce"}, plan.Choice{Name: "lru"}, plan.Sharing{}
	case c.Placement.Name != "lce":
		return "run the placement " + c.Placement.Name, "use lce"
	case c.Replacement.Name != "lru":
		return "run the replacement " + c.Replacement.Name, "use lru"
	case c.Sharing.Name != "":
		return "divide its cache between catalogs", "leave cache.sharing out"
	case c.Bytes > 0:
		return "bound its cache in bytes", "give cache.size in chunks"
	case r.Forwarder == plan.Ndnd && c.Size > mostForNdnd:
		return fmt.Sprintf("cache more than %d chunks", mostForNdnd), "lower cache.size"
	}
	return "", ""
}
