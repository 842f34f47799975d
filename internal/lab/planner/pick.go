package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/internal/lab/topology"
)

// scope is what a selection picks from.
type scope struct {
	key     string // names it in messages, and keeps its draw apart from others
	within  []int  // a catalog's consumers, or nil for all nodes
	origins []int  // which leaves and draws pass over
}

// pick returns the nodes of a selection in the order given, none twice. It
// returns none only after refusing it.
func (p *planner) pick(s *spec.Selection, in scope) []int {
	if p.Full() || !s.Given() || slices.ContainsFunc(s.Words, func(w spec.Text) bool { return !w.Given() }) {
		return nil
	}
	if s.Auto {
		return p.defaultConsumers(in.origins)
	}
	if in.within != nil && !p.scan(s.Src, len(p.nodes)/16) {
		return nil
	}
	outside := p.outside(in.within)
	if s.Draw != nil {
		return p.draw(s, in, outside)
	}
	var picked []int
	seen, named := map[int]bool{}, map[string]bool{}
	for _, word := range p.split(s) {
		if named[nodeKey(word.Value)] {
			p.Refuse(word.Src, fmt.Sprintf("%s lists %s twice", in.key, syntax.Quote(word.Value)), "list it once")
		}
		named[nodeKey(word.Value)] = true
		found := p.match(word, in)
		inside := slices.DeleteFunc(slices.Clone(found), func(n int) bool { return outside != nil && outside[n] })
		if len(inside) == 0 && found != nil {
			p.Refuse(word.Src, fmt.Sprintf("%s: %s is not among the catalog's consumers", in.key, syntax.Quote(word.Value)), "add it to them")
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
func (p *planner) split(s *spec.Selection) []spec.Text {
	if s.Src.Form != syntax.Scalar || p.isNode(s.Words[0].Value) {
		return s.Words
	}
	var words []spec.Text
	for name := range strings.SplitSeq(s.Words[0].Value, ",") {
		word := s.Words[0]
		word.Value = strings.TrimSpace(name)
		words = append(words, word)
	}
	return words
}

// match expands a name, a glob or a rule.
func (p *planner) match(word spec.Text, in scope) []int {
	if n, ok := p.index[nodeKey(word.Value)]; ok {
		return []int{n}
	}
	if !slices.Contains(spec.Rules, strings.ToLower(word.Value)) && !strings.ContainsAny(word.Value, "*?[") || p.dropped[nodeKey(word.Value)] || p.Full() {
		p.unknownNode(word, in.key, spec.Rules...)
		return nil
	}
	if !p.scan(word.Src, len(p.nodes)) {
		return nil
	}
	found, err := p.selector.Select(topology.Rule{Names: []string{word.Value}, Except: p.notLeaves(in)})
	if err != nil {
		p.Pass(word.Src, in.key, err)
	} else if found == nil {
		p.Refuse(word.Src, in.key+": there is no leaf, a node with one link that is not an origin", "name nodes, or write all or {degree: lowest, count: 3}")
	}
	return found
}

// notLeaves are the origins when consumers are chosen, and otherwise a generator's root.
func (p *planner) notLeaves(in scope) []int {
	if in.origins == nil && in.within == nil && p.file.Topology.Generator != nil {
		return []int{0}
	}
	return in.origins
}

func (p *planner) draw(s *spec.Selection, in scope, outside []bool) []int {
	if !p.scan(s.Src, len(p.nodes)) {
		return nil
	}
	d := s.Draw
	rule := topology.Rule{Random: d.Random.Value, Degree: d.Degree.Value, Count: d.Count.Value, Seed: 1, Except: slices.Clone(in.origins)}
	if d.Seed.Given() {
		rule.Seed = d.Seed.Value
	}
	rule.Seed += xxhash.Sum64String(in.key)
	if d.Among != nil {
		among := p.pick(&spec.Selection{Place: spec.Place{Src: s.Src.NewList()}, Words: d.Among}, in)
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
		rule.Names = append(rule.Names, n.Name.Value)
	}
	found, err := p.selector.Select(rule)
	if err != nil {
		p.Pass(s.Src, in.key, err)
	}
	return found
}

// scan counts the work of a pass over the nodes against its limit.
func (p *planner) scan(at *syntax.Value, work int) bool {
	if p.scanned += work; p.scanned > maxScanned && p.scanned-work <= maxScanned {
		p.Refuse(at, fmt.Sprintf("rules and globs, times the nodes that each is tried on, are more than %d", maxScanned), "use fewer, wider ones")
	}
	return p.scanned <= maxScanned
}

func (p *planner) isNode(name string) bool {
	_, ok := p.index[nodeKey(name)]
	return ok
}

// node finds a node by its exact name.
func (p *planner) node(name spec.Text, key string) (int, bool) {
	n, ok := p.index[nodeKey(name.Value)]
	if !ok {
		p.unknownNode(name, key)
	}
	return n, ok
}

func (p *planner) unknownNode(name spec.Text, key string, also ...string) {
	if p.dropped[nodeKey(name.Value)] {
		p.Refuse(name.Src, fmt.Sprintf("%s: %s is outside the largest connected part, which alone is run", key, syntax.Quote(name.Value)), "choose another node, or set topology.part to all")
		return
	}
	var known []string
	for _, n := range p.nodes {
		if p.Full() || p.Compared > syntax.MaxCompared {
			break
		}
		known = append(known, n.Name.Value)
	}
	p.Unknown(name.Src, fmt.Sprintf("%s: unknown node %s", key, syntax.Quote(name.Value)), name.Value, append(known, also...))
}
