package lab

import (
	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/routing"
	"github.com/ndnlab/ndnlab/internal/topology"
)

// planner turns one combination of a sweep into a plan.
type planner struct {
	*findings
	spec  *fileSpec
	files *files
	lab   *plan.Lab

	graph                    // that is run
	declared graph           // with the parts that are not
	dropped  map[string]bool // the nodes of those
	sound    bool            // no node or link was refused
	selector *topology.Selector

	demands         []*demand // by catalog
	crowds          []crowdAt
	rosters         []*roster // by node
	phases, scanned int
}

// plan makes p.lab, which is whole only if no fault was added.
func (p *planner) plan() {
	before, run := p.count, p.spec.Run
	p.lab = &plan.Lab{
		Name: p.spec.Name.v, RerouteDelay: run.RerouteDelay.v,
		Run: plan.Run{Seed: p.spec.Seed.v, Warmup: run.Warmup.v, Duration: run.Duration.v},
	}
	if !p.planGraph() {
		return
	}
	p.planRoutersAndLinks()
	p.planCatalogs()
	p.planEvents()
	p.chooseSchemes()
	if p.sound {
		parts := routing.Parts(p.lab)
		for catalog := range p.demands {
			p.checkPaths(catalog, parts)
		}
	}
	if p.count > before {
		return
	}
	p.seatConsumers()
	if p.attachTrace(); p.count > before {
		return
	}
	network := routing.Network(p.lab)
	if p.sizeCaches(network); p.count > before {
		return
	}
	if err := routing.Apply(p.lab); err != nil {
		p.pass(p.spec.Topology.at, "topology", err)
		return
	}
	p.tellFacts(network)
	for _, note := range routing.Notes(network) {
		p.note("%s", note)
	}
}

func (p *planner) seatConsumers() {
	for _, d := range p.demands {
		for _, n := range d.nodes {
			p.lab.Routers[n].Consumers = append(p.lab.Routers[n].Consumers, *d.streams[n])
		}
	}
	for _, c := range p.crowds {
		p.lab.Routers[c.node].Consumers = append(p.lab.Routers[c.node].Consumers, c.Consumer)
	}
}
