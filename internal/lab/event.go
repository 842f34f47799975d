package lab

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/unit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

const maxEvents = 100_000

// The keys that each kind of event takes, beside at.
var (
	linkKeys   = []string{"link", "down", "delay", "jitter", "loss", "bandwidth", "queue"}
	nodeKeys   = []string{"node", "down"}
	demandKeys = []string{"catalog", "consumers", "rate", "shift", "crowd"}
)

func (p *planner) planEvents() {
	events := p.spec.Events
	if len(events) > maxEvents {
		p.refuse(events[maxEvents].at, fmt.Sprintf("there are more than %d events", maxEvents), "use fewer, or a trace")
		return
	}
	order := make([]int, len(events))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(events[a].At.v, events[b].At.v) })
	shapes, stopped := map[int]effectSpec{}, map[int]bool{}
	for _, i := range order {
		e, key := &events[i], fmt.Sprintf("events.%d", i)
		switch {
		case p.full():
			return
		case e.faulty:
			stopped[p.index[nodeKey(e.Node.v)]] = true // in case it was to
			continue
		case e.at.get("link") != nil:
			p.linkEvent(e, key, shapes)
		case e.Node.given():
			p.nodeEvent(e, key, stopped)
		case e.Rate.given() || e.Shift.given() || e.Crowd != nil:
			p.demandEvent(e, key)
		default:
			p.refuse(e.at, key+" changes nothing", "give it a link, a node, or a catalog's rate, shift or crowd")
		}
	}
	if late := slices.IndexFunc(order, func(i int) bool { return events[i].At.v >= p.lab.End() }); late >= 0 {
		p.note("a run starts its last request before %s, so it does not reach events.%d at %s, or any later one",
			unit.FormatDuration(p.lab.End()), order[late], unit.FormatDuration(events[order[late]].At.v))
	}
}

// only refuses the keys that belong to another kind of event.
func (p *planner) only(e *eventSpec, key, kind string, allowed []string) bool {
	for _, k := range e.at.keys {
		if !sameWord(k.text, "at") && !slices.ContainsFunc(allowed, func(a string) bool { return sameWord(k.text, a) }) {
			p.refuse(k, fmt.Sprintf("%s changes %s, which takes no %s", key, kind, k.text), "use "+strings.Join(allowed, ", ")+", or a second event")
			return false
		}
	}
	return true
}

func (p *planner) linkEvent(e *eventSpec, key string, shapes map[int]effectSpec) {
	if !p.only(e, key, "a link", linkKeys) {
		return
	}
	if len(e.Link) != 2 {
		p.refuse(e.at.get("link"), key+".link does not name two nodes", "write its ends as [r1, r2]")
		return
	}
	a, knownA := p.node(e.Link[0], key+".link")
	b, knownB := p.node(e.Link[1], key+".link")
	if !knownA || !knownB {
		return
	}
	link, ok := p.linked[pairOf(a, b)]
	if !ok {
		p.refuse(e.Link[0].at, fmt.Sprintf("%s.link: no link joins %s and %s", key, quote(e.Link[0].v), quote(e.Link[1].v)),
			"to add a link later, list it under topology.links with down: true")
		return
	}
	var changes []string
	for _, k := range linkKeys[1:] {
		switch v := e.at.get(k); {
		case v == nil:
		case k != "down":
			changes = append(changes, k+" "+v.text)
		case e.Down.v:
			changes = append(changes, "down")
		default:
			changes = append(changes, "up")
		}
	}
	if changes == nil {
		p.refuse(e.at, key+" changes nothing about its link", "add one of "+strings.Join(linkKeys[1:], ", "))
		return
	}
	was, changed := shapes[link]
	if !changed {
		was = p.links[link].effectSpec.over(p.spec.Topology.Link.effectSpec)
	}
	shapes[link] = e.over(was)
	p.lab.Events = append(p.lab.Events, plan.Event{
		At: e.At.v, Label: fmt.Sprintf("%s–%s %s", e.Link[0].v, e.Link[1].v, strings.Join(changes, ", ")),
		Link: &plan.LinkEvent{Link: link, Shape: shapes[link].shape()},
	})
}

func (p *planner) nodeEvent(e *eventSpec, key string, stopped map[int]bool) {
	n, ok := p.node(e.Node, key+".node")
	switch {
	case !p.only(e, key, "a node", nodeKeys) || !ok:
	case !e.Down.given():
		p.refuse(e.at, key+" changes nothing about its node", "add down: true to stop it, or down: false to restart it")
	case !e.Down.v && !stopped[n]:
		p.refuse(e.at, fmt.Sprintf("%s restarts %s, which has not stopped", key, quote(e.Node.v)), "stop it first, in an event with down: true; the two may have the same time")
	default:
		stopped[n] = e.Down.v
		label := e.Node.v + " restarts"
		if e.Down.v {
			label = e.Node.v + " stops"
		}
		p.lab.Events = append(p.lab.Events, plan.Event{At: e.At.v, Label: label, Router: &plan.RouterEvent{Router: n, Stopped: e.Down.v}})
	}
}

func (p *planner) demandEvent(e *eventSpec, key string) {
	if !p.only(e, key, "the demand", demandKeys) {
		return
	}
	for _, catalog := range p.catalogsOf(e, key) {
		d := p.demands[catalog]
		nodes := d.nodes
		if e.Consumers != nil && nodes != nil {
			nodes = p.pick(e.Consumers, scope{key: key + ".consumers", within: nodes})
		}
		if nodes == nil || !p.spend(len(nodes), e.at) {
			continue
		}
		var changes []string
		if e.Rate.given() {
			changes = append(changes, "rate "+unit.FormatNumber(e.Rate.v))
		}
		if e.Shift.given() {
			changes = append(changes, "shift "+strconv.Itoa(e.Shift.v))
		}
		if changes != nil {
			for _, n := range nodes {
				startPhase(d.streams[n], e, p.lab.Catalogs[catalog].Objects)
			}
		}
		if e.Crowd != nil {
			changes = append(changes, "crowd")
			p.crowd(e.Crowd, e.At.v, catalog, nodes, key)
		}
		p.lab.Events = append(p.lab.Events, plan.Event{At: e.At.v, Label: p.lab.Catalogs[catalog].Prefix.String() + " " + strings.Join(changes, ", ")})
	}
}

func (p *planner) catalogsOf(e *eventSpec, key string) (found []int) {
	name, _ := ndn.ParseName(e.Catalog.v)
	var known []string
	for i, c := range p.lab.Catalogs {
		if !e.Catalog.given() || e.Catalog.v == strconv.Itoa(i) || name != nil && slices.Equal(name, c.Prefix) {
			found = append(found, i)
		}
		known = append(known, c.Prefix.String())
	}
	if found == nil && known != nil {
		p.unknown(e.Catalog.at, fmt.Sprintf("%s.catalog: no catalog has the prefix or index %s", key, quote(e.Catalog.v)), e.Catalog.v, known)
	}
	return found
}

func startPhase(c *plan.Consumer, e *eventSpec, objects int) {
	if last := c.Phases[len(c.Phases)-1]; last.From < e.At.v {
		c.Phases = append(c.Phases, last)
	}
	phase := &c.Phases[len(c.Phases)-1]
	phase.From, phase.Shift = e.At.v, modulo(phase.Shift+e.Shift.v, objects)
	if e.Rate.given() {
		phase.Rate = e.Rate.v
	}
}

func (p *planner) crowd(c *crowdSpec, at time.Duration, catalog int, nodes []int, key string) {
	d, size := p.demands[catalog], p.lab.Catalogs[catalog].Objects
	objects := c.Objects.list
	if c.Objects.count > size || objects != nil && slices.Max(objects) >= size {
		p.refuse(c.Objects.at, fmt.Sprintf("%s.crowd.objects goes beyond the catalog's %d objects", key, size), "they are numbered from 0")
		return
	}
	if !p.spend(c.Objects.count, c.Objects.at) {
		return
	}
	// Each crowd takes the coldest objects that no earlier one has warmed.
	phases := d.streams[nodes[0]].Phases
	for range c.Objects.count {
		d.crowded++
		objects = append(objects, modulo(phases[len(phases)-1].Shift-d.crowded, size))
	}
	d.crowds++
	for _, n := range nodes {
		p.crowds = append(p.crowds, crowdAt{n, plan.Consumer{
			Catalog: catalog, Stream: p.stream(n, catalog, d.crowds), Crowd: objects,
			Phases: []plan.Phase{{From: at, Rate: c.Rate.v}, {From: at + c.For.v}},
		}})
	}
}

type crowdAt struct {
	node int
	plan.Consumer
}

func modulo(n, size int) int { return (n%size + size) % size }
