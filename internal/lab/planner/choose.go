package planner

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/core/sharing"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/node"
)

// roster is the schemes that a router runs, once they have brought what they bring.
type roster struct {
	placement, replacement, forwarding part
	sharing                            plan.Sharing
}

// part is a scheme in one role.
type part struct {
	spec.Choice
	brought bool
}

func (p part) choice() plan.Choice {
	c := plan.Choice{Name: p.Name, Brought: p.brought}
	if len(p.Params) > 0 {
		c.Params = p.Params
	}
	return c
}

// chooseSchemes gives each router its schemes.
func (p *planner) chooseSchemes() {
	made := map[[4]*syntax.Value]*roster{}
	p.rosters = make([]*roster, len(p.nodes))
	for i, n := range p.nodes {
		c, forwarding := n.Cache.Over(&p.file.Cache.Cache), &p.file.Forwarding
		if n.Forwarding != nil {
			forwarding = n.Forwarding
		}
		key := [4]*syntax.Value{c.Placement.Src, c.Replacement.Src, c.Sharing.Src, forwarding.Src}
		if made[key] == nil {
			made[key] = p.combine(c, *forwarding)
		}
		r, router := made[key], &p.lab.Routers[i]
		p.rosters[i] = r
		router.Cache.Placement, router.Cache.Replacement = r.placement.choice(), r.replacement.choice()
		router.Cache.Sharing, router.Forwarding = r.sharing, r.forwarding.choice()
	}
}

func (p *planner) combine(c *spec.Cache, forwarding spec.Choice) *roster {
	for _, s := range []spec.Choice{c.Placement, c.Replacement, forwarding} {
		if p.readFiles(s); s.Scheme != nil && s.Oracle {
			p.lab.Oracle = s.Name
		}
	}
	r := &roster{placement: part{Choice: c.Placement}, replacement: part{Choice: c.Replacement}, forwarding: part{Choice: forwarding}}
	switch {
	case forwarding.Brings&node.PlacementRole != 0:
		if c.Placement.Name != plan.PlainPlacement {
			p.Refuse(c.Placement.Src, fmt.Sprintf("the placement %s cannot run with the forwarding %s, which decides itself where copies are kept", c.Placement.Name, forwarding.Name),
				"leave the placement out, or choose another forwarding")
		}
		r.placement = part{forwarding, true}
	case c.Placement.Brings&node.ForwardingRole != 0:
		if forwarding.Name != plan.PlainForwarding {
			p.Refuse(forwarding.Src, fmt.Sprintf("the forwarding %s cannot run with the placement %s, which leads Interests to its copies itself", forwarding.Name, c.Placement.Name),
				"leave the forwarding out, or choose another placement")
		}
		r.forwarding = part{c.Placement, true}
	}
	owner := r.placement.Choice
	if owner.Brings&node.ReplacementRole == 0 && forwarding.Brings&node.ReplacementRole != 0 {
		owner = forwarding
	}
	switch {
	case owner.Brings&node.ReplacementRole != 0:
		if c.Replacement.Scheme != nil {
			p.Note("%s brings its own replacement, which takes the place of %s", owner.Name, c.Replacement.Name)
		}
		if c.Sharing.Name != sharing.Shared {
			p.Refuse(c.Sharing.Src, fmt.Sprintf("the sharing %s needs a replacement for each catalog, but %s brings one for the whole cache", c.Sharing.Name, owner.Name),
				"leave the sharing out, or choose another scheme")
		}
		r.replacement = part{owner, true}
	case c.Replacement.Scheme == nil:
		r.replacement.Choice = p.ownReplacement(owner)
	}
	r.sharing = p.share(c.Sharing)
	return r
}

// readFiles puts the content of the files that a scheme's parameters name in their place.
func (p *planner) readFiles(s spec.Choice) {
	const limit = 16 << 20
	for param, name := range s.Files {
		if !name.Given() {
			continue
		}
		path := p.files.pathOf(p.file, name, p.Findings)
		if info, err := os.Stat(path); err == nil && (info.Size() > limit || !info.Mode().IsRegular()) {
			p.Refuse(name.Src, fmt.Sprintf("the %s of %s is not a plain file of at most 16 MiB", param, s.Name), "name one; every router gets a copy")
		} else if content, err := os.ReadFile(path); err != nil {
			p.Refuse(name.Src, fmt.Sprintf("the %s of %s cannot be read: %v", param, s.Name, err), "check the path, which is relative to the lab file")
		} else {
			s.Params.SetTexts(param, string(content))
		}
	}
}

func (p *planner) ownReplacement(placement spec.Choice) spec.Choice {
	name := cmp.Or(placement.Replacement, plan.PlainReplacement)
	s, ok := schemes.Lookup(node.ReplacementRole, name)
	if !ok {
		p.Refuse(placement.Src, fmt.Sprintf("%s runs with the replacement %s, which is not registered", placement.Name, name), "name one under cache.replacement")
	}
	return spec.Choice{Place: placement.Place, Scheme: &s.Scheme, Params: schemes.Defaults(s.Scheme)}
}

func (p *planner) share(s spec.Choice) plan.Sharing {
	if s.Name == sharing.Shared {
		return plan.Sharing{}
	}
	weights, catalogs := s.Weights, len(p.file.Catalogs)
	if weights == nil {
		weights = slices.Repeat([]float64{1}, catalogs)
	}
	if len(weights) != catalogs {
		p.Refuse(s.Src, fmt.Sprintf("the sharing %s has %d weights for %d catalogs", s.Name, len(weights), catalogs), "give one for each catalog, in their order")
	}
	return plan.Sharing{Name: s.Name, Weights: weights, Params: part{Choice: s}.choice().Params}
}

// tellFacts runs each distinct scheme's Plan once, and hands out what it returns.
func (p *planner) tellFacts(network node.Network) {
	type planned struct {
		role   int
		scheme string
	}
	known := map[planned][]node.Facts{}
	for i, r := range p.rosters {
		router := &p.lab.Routers[i]
		choices := router.Choices()
		for role, s := range [...]part{r.placement, r.replacement, r.forwarding} {
			if s.brought || s.Plan == nil {
				continue
			}
			key := planned{role, fmt.Sprint(s.Name, s.Params)}
			facts, ok := known[key]
			if !ok {
				facts = p.facts(s.Choice, network)
				known[key] = facts
			}
			if facts != nil {
				choices[role].Facts = facts[i]
			}
		}
	}
}

func (p *planner) facts(s spec.Choice, network node.Network) []node.Facts {
	defer func() {
		if cause := recover(); cause != nil {
			p.Keep(fmt.Errorf("the scheme %s panicked in its Plan: %v", s.Name, cause))
		}
	}()
	facts, err := s.Plan(network, s.Params)
	switch {
	case err != nil:
		p.Pass(s.Src, s.Name+" cannot run this lab", err)
	case len(facts) != 0 && len(facts) != network.Routers():
		p.Keep(fmt.Errorf("the scheme %s planned for %d routers, but the lab has %d", s.Name, len(facts), network.Routers()))
	case len(facts) != 0:
		return facts
	}
	return nil
}
