package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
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
	events := p.file.Events
	if len(events) > maxEvents {
		p.Refuse(events[maxEvents].Src, fmt.Sprintf("there are more than %d events", maxEvents), "use fewer, or a trace")
		return
	}
	order, zero := make([]int, len(events)), time.Duration(0)
	if p.lab.Warmup == plan.Unsettled {
		zero = p.lab.Warmup
	}
	for i := range order {
		order[i] = i
		if at := &events[i].At; at.Word {
			at.Value = p.lab.Warmup
		} else if at.Value += zero; zero > 0 {
			p.Note("the warm-up has no fixed length, so the events' times count from its end")
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(events[a].At.Value, events[b].At.Value) })
	shapes, stopped := map[int]spec.Effect{}, map[int]bool{}
	for _, i := range order {
		e, key := &events[i], fmt.Sprintf("events.%d", i)
		switch {
		case p.Full():
			return
		case e.Faulty:
			stopped[p.index[nodeKey(e.Node.Value)]] = true // in case it was to
			continue
		case e.Src.Get("link") != nil:
			p.linkEvent(e, key, shapes)
		case e.Node.Given():
			p.nodeEvent(e, key, stopped)
		case e.Rate.Given() || e.Shift.Given() || e.Crowd != nil:
			p.demandEvent(e, key)
		default:
			p.Refuse(e.Src, key+" changes nothing", "give it a link, a node, or a catalog's rate, shift or crowd")
		}
	}
	if late := slices.IndexFunc(order, func(i int) bool { return events[i].At.Value >= p.lab.End() }); late >= 0 {
		p.Note("a run starts its last request before %s, so it does not reach events.%d at %s, or any later one",
			unit.FormatDuration(p.lab.End()-zero), order[late], unit.FormatDuration(events[order[late]].At.Value-zero))
	}
}

// only refuses the keys that belong to another kind of event.
func (p *planner) only(e *spec.Event, key, kind string, allowed []string) bool {
	for _, k := range e.Src.Keys {
		if !syntax.SameWord(k.Text, "at") && !slices.ContainsFunc(allowed, func(a string) bool { return syntax.SameWord(k.Text, a) }) {
			p.Refuse(k, fmt.Sprintf("%s changes %s, which takes no %s", key, kind, k.Text), "use "+strings.Join(allowed, ", ")+", or a second event")
			return false
		}
	}
	return true
}

func (p *planner) linkEvent(e *spec.Event, key string, shapes map[int]spec.Effect) {
	if !p.only(e, key, "a link", linkKeys) {
		return
	}
	if len(e.Link) != 2 {
		p.Refuse(e.Src.Get("link"), key+".link does not name two nodes", "write its ends as [r1, r2]")
		return
	}
	a, knownA := p.node(e.Link[0], key+".link")
	b, knownB := p.node(e.Link[1], key+".link")
	if !knownA || !knownB {
		return
	}
	link, ok := p.linked[pairOf(a, b)]
	if !ok {
		p.Refuse(e.Link[0].Src, fmt.Sprintf("%s.link: no link joins %s and %s", key, syntax.Quote(e.Link[0].Value), syntax.Quote(e.Link[1].Value)),
			"to add a link later, list it under topology.links with down: true")
		return
	}
	var changes []string
	for _, k := range linkKeys[1:] {
		switch v := e.Src.Get(k); {
		case v == nil:
		case k != "down":
			changes = append(changes, k+" "+v.Text)
		case e.Down.Value:
			changes = append(changes, "down")
		default:
			changes = append(changes, "up")
		}
	}
	if changes == nil {
		p.Refuse(e.Src, key+" changes nothing about its link", "add one of "+strings.Join(linkKeys[1:], ", "))
		return
	}
	was, changed := shapes[link]
	if !changed {
		was = p.links[link].Effect.Over(p.file.Topology.Link.Effect)
	}
	shapes[link] = e.Over(was)
	p.lab.Events = append(p.lab.Events, plan.Event{
		At: e.At.Value, Label: fmt.Sprintf("%s–%s %s", e.Link[0].Value, e.Link[1].Value, strings.Join(changes, ", ")),
		Link: &plan.LinkEvent{Link: link, Shape: shapes[link].PlanShape()},
	})
}

func (p *planner) nodeEvent(e *spec.Event, key string, stopped map[int]bool) {
	n, ok := p.node(e.Node, key+".node")
	switch {
	case !p.only(e, key, "a node", nodeKeys) || !ok:
	case !e.Down.Given():
		p.Refuse(e.Src, key+" changes nothing about its node", "add down: true to stop it, or down: false to restart it")
	case !e.Down.Value && !stopped[n]:
		p.Refuse(e.Src, fmt.Sprintf("%s restarts %s, which has not stopped", key, syntax.Quote(e.Node.Value)), "stop it first, in an event with down: true; the two may have the same time")
	default:
		stopped[n] = e.Down.Value
		label := e.Node.Value + " restarts"
		if e.Down.Value {
			label = e.Node.Value + " stops"
		}
		p.lab.Events = append(p.lab.Events, plan.Event{At: e.At.Value, Label: label, Router: &plan.RouterEvent{Router: n, Stopped: e.Down.Value}})
	}
}

func (p *planner) demandEvent(e *spec.Event, key string) {
	if !p.only(e, key, "the demand", demandKeys) {
		return
	}
	for _, catalog := range p.catalogsOf(e, key) {
		d := p.demands[catalog]
		nodes := d.nodes
		if e.Consumers != nil && nodes != nil {
			nodes = p.pick(e.Consumers, scope{key: key + ".consumers", within: nodes})
		}
		if nodes == nil || !p.spend(len(nodes), e.Src) {
			continue
		}
		var changes []string
		if e.Rate.Given() {
			changes = append(changes, "rate "+unit.FormatNumber(e.Rate.Value))
		}
		if e.Shift.Given() {
			changes = append(changes, "shift "+strconv.Itoa(e.Shift.Value))
		}
		if changes != nil {
			for _, n := range nodes {
				startPhase(d.streams[n], e, p.lab.Catalogs[catalog].Objects)
			}
		}
		if e.Crowd != nil {
			changes = append(changes, "crowd")
			p.crowd(e.Crowd, e.At.Value, catalog, nodes, key)
		}
		p.lab.Events = append(p.lab.Events, plan.Event{At: e.At.Value, Label: p.lab.Catalogs[catalog].Prefix.String() + " " + strings.Join(changes, ", ")})
	}
}

func (p *planner) catalogsOf(e *spec.Event, key string) (found []int) {
	name, _ := ndn.ParseName(e.Catalog.Value)
	var known []string
	for i, c := range p.lab.Catalogs {
		if !e.Catalog.Given() || e.Catalog.Value == strconv.Itoa(i) || name != nil && slices.Equal(name, c.Prefix) {
			found = append(found, i)
		}
		known = append(known, c.Prefix.String())
	}
	if found == nil && known != nil {
		p.Unknown(e.Catalog.Src, fmt.Sprintf("%s.catalog: no catalog has the prefix or index %s", key, syntax.Quote(e.Catalog.Value)), e.Catalog.Value, known)
	}
	return found
}

func startPhase(c *plan.Consumer, e *spec.Event, objects int) {
	if last := c.Phases[len(c.Phases)-1]; last.From < e.At.Value {
		c.Phases = append(c.Phases, last)
	}
	phase := &c.Phases[len(c.Phases)-1]
	phase.From, phase.Shift = e.At.Value, modulo(phase.Shift+e.Shift.Value, objects)
	if e.Rate.Given() {
		phase.Rate = e.Rate.Value
	}
}

func (p *planner) crowd(c *spec.Crowd, at time.Duration, catalog int, nodes []int, key string) {
	d, size := p.demands[catalog], p.lab.Catalogs[catalog].Objects
	objects := c.Objects.List
	if c.Objects.Count > size || objects != nil && slices.Max(objects) >= size {
		p.Refuse(c.Objects.Src, fmt.Sprintf("%s.crowd.objects goes beyond the catalog's %d objects", key, size), "they are numbered from 0")
		return
	}
	if !p.spend(c.Objects.Count, c.Objects.Src) {
		return
	}
	// Each crowd takes the coldest objects that no earlier one has warmed.
	phases := d.streams[nodes[0]].Phases
	for range c.Objects.Count {
		d.crowded++
		objects = append(objects, modulo(phases[len(phases)-1].Shift-d.crowded, size))
	}
	d.crowds++
	for _, n := range nodes {
		p.crowds = append(p.crowds, crowdAt{n, plan.Consumer{
			Catalog: catalog, Stream: p.stream(n, catalog, d.crowds), Crowd: objects,
			Phases: []plan.Phase{{From: at, Rate: c.Rate.Value}, {From: at + c.For.Value}},
		}})
	}
}

type crowdAt struct {
	node int
	plan.Consumer
}

func modulo(n, size int) int { return (n%size + size) % size }
