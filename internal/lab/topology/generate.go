package topology

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Generator asks for a graph of some kind. Parameters left out take their defaults.
type Generator struct {
	Kind   string
	Seed   uint64
	Params map[string]float64
}

// Kind is a family of graphs.
type Kind struct {
	Name    string
	Summary string
	Params  []Param
	build   func(*sketch) error
}

// Param is a number that a Kind takes.
type Param struct {
	Name              string
	Summary           string
	Default, Min, Max float64
	Whole             bool
}

func count(name, summary string, byDefault, least, most float64) Param {
	return Param{name, summary, byDefault, least, most, true}
}

func nodes(byDefault, least float64) Param {
	return count("nodes", "routers in all", byDefault, least, MaxNodes)
}

// Kinds lists what Generate makes.
func Kinds() []Kind {
	return []Kind{line, ring, star, grid, tree, randomTree, transitStub, barabasiAlbert, waxman, fatTree}
}

// Generate makes a connected graph whose nodes are r1, r2 … breadth first.
// The same Generator always gives the same graph.
func Generate(gen Generator) (*Graph, error) {
	var names []string
	for _, kind := range Kinds() {
		if names = append(names, kind.Name); kind.Name != gen.Kind {
			continue
		}
		params, err := kind.fill(gen.Params)
		if err != nil {
			return nil, err
		}
		s := &sketch{params: params, rand: rand.New(rand.NewPCG(gen.Seed, 0x746f706f))}
		if err := kind.build(s); err != nil {
			return nil, err
		}
		if err := fits(float64(len(s.Nodes)), float64(len(s.Links))); err != nil {
			return nil, err
		}
		return s.breadthFirst(), nil
	}
	return nil, &problem.Error{Cause: fmt.Sprintf("unknown generator %q", gen.Kind), Remedy: problem.Suggest(gen.Kind, names)}
}

func (k Kind) fill(given map[string]float64) (map[string]float64, error) {
	params := map[string]float64{}
	var faults []error
	var known []string
	for _, p := range k.Params {
		v, ok := given[p.Name]
		if !ok {
			v = p.Default
		}
		params[p.Name], known = v, append(known, p.Name)
		if !(v >= p.Min && v <= p.Max) || p.Whole && v != math.Trunc(v) {
			sort := "a number"
			if p.Whole {
				sort = "a whole number"
			}
			faults = append(faults, &problem.Error{
				Cause:  fmt.Sprintf("the %s generator cannot take %s: %s", k.Name, p.Name, unit.FormatNumber(v)),
				Remedy: fmt.Sprintf("give %s from %s to %s", sort, unit.FormatNumber(p.Min), unit.FormatNumber(p.Max)),
			})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(known, name) {
			faults = append(faults, &problem.Error{Cause: fmt.Sprintf("the %s generator has no parameter %q", k.Name, name), Remedy: problem.Suggest(name, known)})
		}
	}
	return params, errors.Join(faults...)
}

// fits takes floats, so that a size can be refused before it overflows.
func fits(nodes, links float64) error {
	switch {
	case nodes > MaxNodes:
		return &problem.Error{Cause: fmt.Sprintf("the graph has more than the limit of %d nodes", MaxNodes), Remedy: "make it smaller"}
	case links > MaxLinks:
		return &problem.Error{Cause: fmt.Sprintf("the graph has more than the limit of %d links", MaxLinks), Remedy: "make it smaller or sparser"}
	}
	return nil
}

// sketch is a generated graph before its nodes are numbered.
type sketch struct {
	Graph
	params map[string]float64
	rand   *rand.Rand
}

func (s *sketch) int(param string) int { return int(s.params[param]) }

func (s *sketch) add(x, y float64) int {
	round := func(v float64) float64 { return float64(int64(math.Round(v*1e6))) / 1e6 } // and never -0
	s.Nodes = append(s.Nodes, Node{Position: &plan.Position{X: round(x), Y: round(y)}})
	return len(s.Nodes) - 1
}

func (s *sketch) join(a, b int) { s.Links = append(s.Links, Link{From: a, To: b}) }

func (s *sketch) breadthFirst() *Graph {
	neighbors := make([][]int, len(s.Nodes))
	for _, l := range s.Links {
		neighbors[l.From] = append(neighbors[l.From], l.To)
		neighbors[l.To] = append(neighbors[l.To], l.From)
	}
	g := &Graph{Nodes: make([]Node, len(s.Nodes)), Links: s.Links}
	number := make([]int, len(s.Nodes)) // from 1
	number[0] = 1
	for order, i := []int{0}, 0; i < len(order); i++ {
		g.Nodes[i] = Node{Name: "r" + strconv.Itoa(i+1), Position: s.Nodes[order[i]].Position}
		for _, next := range neighbors[order[i]] {
			if number[next] == 0 {
				order = append(order, next)
				number[next] = len(order)
			}
		}
	}
	for i, l := range g.Links {
		a, b := number[l.From]-1, number[l.To]-1
		g.Links[i] = Link{From: min(a, b), To: max(a, b)}
	}
	slices.SortFunc(g.Links, func(a, b Link) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	return g
}
