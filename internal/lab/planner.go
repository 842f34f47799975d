package lab

import (
	"reflect"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/routing"
	"github.com/ndnlab/ndnlab/internal/topology"
)

// planner turns one combination of a sweep into a plan.
type planner struct {
	*findings
	spec    *fileSpec
	files   *files
	lab     *plan.Lab
	changed []string // the keys that are set or swept

	graph                    // that is run
	declared graph           // with the parts that are not
	dropped  map[string]bool // the nodes of those
	sound    bool            // no node or link was refused
	degrees  []int
	selector *topology.Selector

	demands         []*demand // by catalog
	crowds          []crowdAt
	rosters         []*roster // by node
	phases, scanned int
}

// plan makes p.lab, which is whole only if there is no fault.
func (p *planner) plan() {
	run := p.spec.Run
	p.lab = &plan.Lab{
		Name: p.spec.Name.v, RerouteDelay: run.RerouteDelay.v,
		Run: plan.Run{Seed: p.spec.Seed.v, Warmup: run.Warmup.v, Duration: run.Duration.v},
	}
	if p.full() || !p.planGraph() {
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
	if p.count > 0 {
		return
	}
	p.seatConsumers()
	if p.attachTrace(); p.count > 0 {
		return
	}
	network := routing.Network(p.lab)
	if p.sizeCaches(network); p.count > 0 {
		return
	}
	if err := routing.Apply(p.lab); err != nil {
		p.pass(p.spec.Topology.at, "topology", err)
		return
	}
	p.tellFacts(network)
	p.noteIdleKeys()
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

// noteIdleKeys warns of a --set or a sweep whose runs would all be the same.
func (p *planner) noteIdleKeys() {
	for _, key := range p.changed {
		var idle bool
		switch link, isLink := strings.CutPrefix(key, "topology.link."); {
		case key == "cache.size":
			idle = !slices.ContainsFunc(p.nodes, func(n nodeSpec) bool { return n.Cache == nil || !n.Cache.Size.given() })
		case isLink:
			index := findField(reflect.TypeFor[shapeSpec](), link).index
			idle = !slices.ContainsFunc(p.links, func(l edge) bool {
				return !reflect.ValueOf(l.shapeSpec).Elem().FieldByIndex(index).Interface().(interface{ given() bool }).given()
			})
		}
		if idle {
			p.note("%s changes nothing, because every node or link that it is for has a value of its own", key)
		}
	}
}
