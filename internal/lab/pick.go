package lab

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/topology"
)

// scope is what a selection picks from.
type scope struct {
	key     string // names it in messages, and keeps its draw apart from others
	within  []int  // a catalog's consumers, or nil for all nodes
	origins []int  // which leaves and draws pass over
}

// pick returns the nodes of a selection in the order given, none twice. It
// returns none only after refusing it.
func (p *planner) pick(s *selection, in scope) []int {
	if p.full() || !s.given() || slices.ContainsFunc(s.words, func(w text) bool { return !w.given() }) {
		return nil
	}
	if s.auto {
		return p.defaultConsumers(in.origins)
	}
	if in.within != nil && !p.scan(s.at, len(p.nodes)/16) {
		return nil
	}
	outside := p.outside(in.within)
	if s.draw != nil {
		return p.draw(s, in, outside)
	}
	var picked []int
	seen, named := map[int]bool{}, map[string]bool{}
	for _, word := range p.split(s) {
		if named[nodeKey(word.v)] {
			p.refuse(word.at, fmt.Sprintf("%s lists %s twice", in.key, quote(word.v)), "list it once")
		}
		named[nodeKey(word.v)] = true
		found := p.match(word, in)
		inside := slices.DeleteFunc(slices.Clone(found), func(n int) bool { return outside != nil && outside[n] })
		if len(inside) == 0 && found != nil {
			p.refuse(word.at, fmt.Sprintf("%s: %s is not among the catalog's consumers", in.key, quote(word.v)), "add it to them")
		}
		for _, n := range inside {
			if !seen[n] {
				picked, seen[n] = append(picked, n), true
			}
		}
	}
	return picked
}

func (p *planner) outside(within []int) []bool {
	if within == nil {
		return nil
	}
	outside := slices.Repeat([]bool{true}, len(p.nodes))
	for _, n := range within {
		outside[n] = false
	}
	return outside
}

func (p *planner) defaultConsumers(origins []int) []int {
	var leaves, others []int
	for n, other := range p.outside(origins) {
		if other {
			if others = append(others, n); p.degrees[n] == 1 {
				leaves = append(leaves, n)
			}
		}
	}
	if leaves != nil {
		return leaves
	}
	if others == nil {
		return origins
	}
	return others
}

// split reads "r1, r2" as a list, unless a node has that name.
func (p *planner) split(s *selection) []text {
	if s.at.form != scalarForm || p.isNode(s.words[0].v) {
		return s.words
	}
	var words []text
	for name := range strings.SplitSeq(s.words[0].v, ",") {
		word := s.words[0]
		word.v = strings.TrimSpace(name)
		words = append(words, word)
	}
	return words
}

// match expands a name, a glob or a rule.
func (p *planner) match(word text, in scope) []int {
	if n, ok := p.index[nodeKey(word.v)]; ok {
		return []int{n}
	}
	if !slices.Contains(rules, strings.ToLower(word.v)) && !strings.ContainsAny(word.v, "*?[") || p.dropped[nodeKey(word.v)] || p.full() {
		p.unknownNode(word, in.key, rules...)
		return nil
	}
	if !p.scan(word.at, len(p.nodes)) {
		return nil
	}
	found, err := p.selector.Select(topology.Rule{Names: []string{word.v}, Except: p.notLeaves(in)})
	if err != nil {
		p.pass(word.at, in.key, err)
	} else if found == nil {
		p.refuse(word.at, in.key+": there is no leaf, a node with one link that is not an origin", "name nodes, or write all or {degree: lowest, count: 3}")
	}
	return found
}

// notLeaves are the origins when consumers are chosen, and otherwise a generator's root.
func (p *planner) notLeaves(in scope) []int {
	if in.origins == nil && in.within == nil && p.spec.Topology.Generator != nil {
		return []int{0}
	}
	return in.origins
}

func (p *planner) draw(s *selection, in scope, outside []bool) []int {
	if !p.scan(s.at, len(p.nodes)) {
		return nil
	}
	d := s.draw
	rule := topology.Rule{Random: d.Random.v, Degree: d.Degree.v, Count: d.Count.v, Seed: 1, Except: slices.Clone(in.origins)}
	if d.Seed.given() {
		rule.Seed = d.Seed.v
	}
	rule.Seed += xxhash.Sum64String(in.key)
	if d.Among != nil {
		among := p.pick(&selection{place: place{s.at.list()}, words: d.Among}, in)
		if among == nil {
			return nil
		}
		outside = p.outside(among)
	}
	for n, out := range outside {
		if out {
			rule.Except = append(rule.Except, n)
		}
	}
	for _, n := range p.nodes { // by name, since one may be called all
		rule.Names = append(rule.Names, n.Name.v)
	}
	found, err := p.selector.Select(rule)
	if err != nil {
		p.pass(s.at, in.key, err)
	}
	return found
}

// scan counts the work of a pass over the nodes against its limit.
func (p *planner) scan(at *value, work int) bool {
	if p.scanned += work; p.scanned > maxScanned && p.scanned-work <= maxScanned {
		p.refuse(at, fmt.Sprintf("rules and globs, times the nodes that each is tried on, are more than %d", maxScanned), "use fewer, wider ones")
	}
	return p.scanned <= maxScanned
}

func (p *planner) isNode(name string) bool {
	_, ok := p.index[nodeKey(name)]
	return ok
}

// node finds a node by its exact name.
func (p *planner) node(name text, key string) (int, bool) {
	n, ok := p.index[nodeKey(name.v)]
	if !ok {
		p.unknownNode(name, key)
	}
	return n, ok
}

func (p *planner) unknownNode(name text, key string, also ...string) {
	if p.dropped[nodeKey(name.v)] {
		p.refuse(name.at, fmt.Sprintf("%s: %s is outside the largest connected part, which alone is run", key, quote(name.v)), "choose another node, or set topology.part to all")
		return
	}
	var known []string
	for _, n := range p.nodes {
		if p.full() || p.compared > maxCompared {
			break
		}
		known = append(known, n.Name.v)
	}
	p.unknown(name.at, fmt.Sprintf("%s: unknown node %s", key, quote(name.v)), name.v, append(known, also...))
}
