package lab

import (
	"fmt"
	"maps"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/topology"
)

// graph is a lab's nodes and links, each with the settings that are its own.
type graph struct {
	nodes  []nodeSpec
	links  []edge
	index  map[string]int // by nodeKey
	linked map[[2]int]int
}

type edge struct {
	from, to int
	*shapeSpec
}

func newGraph() graph { return graph{index: map[string]int{}, linked: map[[2]int]int{}} }

// nodeKey makes one name of two that differ only in how their accents are encoded.
func nodeKey(name string) string { return norm.NFC.String(name) }

func pairOf(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

func (g *graph) addNode(n nodeSpec) {
	g.index[nodeKey(n.Name.v)] = len(g.nodes)
	g.nodes = append(g.nodes, n)
}

func (g *graph) addLink(e edge) {
	g.linked[pairOf(e.from, e.to)] = len(g.links)
	g.links = append(g.links, e)
}

func (g *graph) skeleton() *topology.Graph {
	t := &topology.Graph{Nodes: make([]topology.Node, len(g.nodes)), Links: make([]topology.Link, len(g.links))}
	for i, n := range g.nodes {
		t.Nodes[i].Name = n.Name.v
	}
	for i, l := range g.links {
		t.Links[i].From, t.Links[i].To = l.from, l.to
	}
	return t
}

// planGraph reports whether there is a graph that the rest can be checked against.
func (p *planner) planGraph() bool {
	t, before := &p.spec.Topology, p.count
	lost := func(key string, read bool) bool { return !read && t.at.get(key) != nil && !t.at.get(key).blank() }
	if !t.given() || t.misspelt || lost("generator", t.Generator != nil) || lost("file", t.File.given()) {
		return false
	}
	p.graph = newGraph()
	switch {
	case t.Generator != nil:
		p.generate(t.Generator)
	case t.File.given():
		nodes, links := p.files.topology(p.spec, p.findings)
		p.declare(nodes, links, "files")
	}
	if p.count > before {
		return false
	}
	own := p.declare(t.Nodes, t.Links, "topology")
	switch {
	case len(p.nodes) == 0:
		if p.count == before && !t.faulty {
			p.refuse(t.at, "topology has no nodes", "give it a generator, a file, or links")
		}
		return false
	case len(p.nodes) > topology.MaxNodes || len(p.links) > topology.MaxLinks:
		p.refuse(t.at, fmt.Sprintf("topology has %d nodes and %d links", len(p.nodes), len(p.links)),
			fmt.Sprintf("the limits are %d and %d", topology.MaxNodes, topology.MaxLinks))
		return false
	}
	p.sound = p.count == before && !slices.ContainsFunc(t.Links, func(l linkSpec) bool { return !l.From.given() || !l.To.given() })
	p.declared = p.graph
	skeleton := p.skeleton()
	if t.Part.v == "largest" || t.Part.v == "auto" && t.File.given() {
		skeleton = p.keepLargest(skeleton)
	}
	p.selector, p.degrees = skeleton.Selector(), skeleton.Degrees()
	p.settle(t.Nodes, own)
	return true
}

func (p *planner) generate(s *scheme) {
	params := maps.Clone(s.params)
	delete(params, "seed")
	g, err := topology.Generate(topology.Generator{Kind: s.Name, Seed: uint64(s.params["seed"]), Params: params})
	if err != nil {
		p.pass(s.at, "topology.generator", err)
		return
	}
	here, plain := place{s.at}, &shapeSpec{}
	p.nodes, p.links = make([]nodeSpec, 0, len(g.Nodes)), make([]edge, 0, len(g.Links))
	for _, n := range g.Nodes {
		spec := nodeSpec{entry: entry{place: here}, Name: text{here, n.Name}}
		if n.Position != nil {
			spec.Position = []number{{v: n.Position.X}, {v: n.Position.Y}}
		}
		p.addNode(spec)
	}
	for _, l := range g.Links {
		p.addLink(edge{l.From, l.To, plain})
	}
}

// declare adds nodes and links to the graph, or settings to those it has. It
// returns the entries that name a node which was there before.
func (p *planner) declare(nodes []nodeSpec, links []linkSpec, key string) map[string]*nodeSpec {
	inherited := len(p.nodes)
	named := map[string]*nodeSpec{}
	for i := range nodes {
		n, key := &nodes[i], fmt.Sprintf("%s.nodes.%d", key, i)
		if n.Position != nil && len(n.Position) != 2 {
			p.refuse(n.at, key+".position is not two numbers", "write [x, y]")
			n.Position = nil
		}
		switch first := named[nodeKey(n.Name.v)]; {
		case n.Select != nil, n.faulty && !n.Name.given():
		case !n.Name.given():
			p.refuse(n.at, key+" has no name", "give it a name, or a select")
		case first != nil:
			p.refuse(n.Name.at, fmt.Sprintf("the node %s is a duplicate of the one on line %d", quote(n.Name.v), first.at.line), "keep one entry, or rename one")
		default:
			if named[nodeKey(n.Name.v)] = n; !p.isNode(n.Name.v) {
				p.newNode(*n)
			}
		}
	}
	p.declareLinks(links, key)
	if inherited > 0 && len(p.nodes) > inherited && p.count == 0 {
		p.checkAttached(inherited)
	}
	return named
}

func (p *planner) newNode(n nodeSpec) {
	if len(n.Name.v) > maxNameBytes {
		p.refuse(n.Name.at, fmt.Sprintf("the node's name %s is longer than %d bytes", quote(n.Name.v), maxNameBytes), "shorten it")
	}
	p.addNode(n)
}

func (p *planner) declareLinks(links []linkSpec, key string) {
	declaring := len(p.nodes) == 0
	listed := map[[2]int]*linkSpec{}
	for i := range links {
		l := &links[i]
		if !l.From.given() || !l.To.given() {
			continue
		}
		var ends []int
		for _, name := range []text{l.From, l.To} {
			if declaring && !p.isNode(name.v) {
				p.newNode(nodeSpec{entry: l.entry, Name: name})
			}
			if n, ok := p.index[nodeKey(name.v)]; ok {
				ends = append(ends, n)
			} else {
				p.unknownNode(name, fmt.Sprintf("%s.links.%d", key, i))
			}
		}
		if len(ends) < 2 {
			continue
		}
		pair := pairOf(ends[0], ends[1])
		known, exists := p.linked[pair]
		switch {
		case ends[0] == ends[1]:
			p.refuse(l.at, fmt.Sprintf("%s.links.%d joins %s to itself", key, i, quote(l.From.v)), "name two nodes")
		case listed[pair] != nil:
			p.refuse(l.at, fmt.Sprintf("the link between %s and %s is a duplicate of the one on line %d", quote(l.From.v), quote(l.To.v), listed[pair].at.line),
				"keep one: a link carries both directions")
		case exists:
			merged := l.over(*p.links[known].shapeSpec)
			p.links[known].shapeSpec, listed[pair] = &merged, l
		default:
			p.addLink(edge{ends[0], ends[1], &l.shapeSpec})
			listed[pair] = l
		}
	}
}

// checkAttached catches settings for a misspelt node, which would make a new and idle one.
func (p *planner) checkAttached(inherited int) {
	skeleton := p.skeleton()
	var known []string
	for _, n := range skeleton.Nodes[:inherited] {
		known = append(known, n.Name)
	}
	for i, degree := range skeleton.Degrees()[inherited:] {
		if name := p.nodes[inherited+i].Name; degree == 0 {
			p.unknown(name.at, fmt.Sprintf("topology.nodes: %s is no generated or imported node, and as a new one it has no link", quote(name.v)), name.v, known)
		}
	}
}

func (p *planner) keepLargest(whole *topology.Graph) *topology.Graph {
	part, kept, note := whole.LargestPart()
	if note == "" {
		return whole
	}
	p.note("%s", note)
	p.graph, p.dropped = newGraph(), map[string]bool{}
	for _, n := range kept {
		p.addNode(p.declared.nodes[n])
	}
	for _, n := range p.declared.nodes {
		p.dropped[nodeKey(n.Name.v)] = !p.isNode(n.Name.v)
	}
	for _, l := range p.declared.links {
		if from, ok := p.index[nodeKey(p.declared.nodes[l.from].Name.v)]; ok {
			p.addLink(edge{from, p.index[nodeKey(p.declared.nodes[l.to].Name.v)], l.shapeSpec})
		}
	}
	return part
}

// settle lays the entries with a select over what a node was imported with, and its own entry over those.
func (p *planner) settle(entries []nodeSpec, own map[string]*nodeSpec) {
	for i, e := range entries {
		if e.Select != nil {
			for _, n := range p.pick(e.Select, scope{key: fmt.Sprintf("topology.nodes.%d.select", i)}) {
				p.nodes[n] = e.over(p.nodes[n])
			}
		}
	}
	for name, e := range own {
		if n, ok := p.index[name]; ok {
			p.nodes[n] = e.over(p.nodes[n])
		}
	}
}

func (p *planner) planRoutersAndLinks() {
	p.lab.Routers = make([]plan.Router, len(p.nodes))
	for i, n := range p.nodes {
		p.lab.Routers[i] = plan.Router{ID: i, Name: n.Name.v}
		if n.Position != nil {
			p.lab.Routers[i].Position = &plan.Position{X: n.Position[0].v, Y: n.Position[1].v}
		}
	}
	p.lab.Links = slices.Grow(p.lab.Links, len(p.links))
	for _, l := range p.links {
		s := l.over(p.spec.Topology.Link)
		if s.Jitter.v > s.Delay.v {
			p.note("a link's jitter is more than its delay; no packet takes less than no time, so its mean delay is above the one given")
		}
		p.lab.Links = append(p.lab.Links, plan.Link{From: l.from, To: l.to, Cost: s.Cost.v, Shape: s.shape()})
	}
}

func (e effectSpec) shape() plan.Shape {
	return plan.Shape{Delay: e.Delay.v, Jitter: e.Jitter.v, Loss: e.Loss.v, Bandwidth: e.Bandwidth.v, Queue: e.Queue.v, Down: e.Down.v}
}
