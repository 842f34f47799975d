package spec

import (
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/core/sharing"
	"github.com/ndnlab/ndnlab/internal/lab/topology"
	"github.com/ndnlab/ndnlab/node"
)

// family is a set of things that a lab chooses by name, each with numbers of its own.
type family struct {
	chooser string // the key that holds the name
	implied string // the name when that key is left out
	alike   bool   // a parameter means the same in every member that has it
	weights bool
	names   func() []string
	find    func(name string) (node.Scheme, bool)
}

var families = map[string]family{
	"placement":   registered(node.PlacementRole),
	"replacement": registered(node.ReplacementRole),
	"forwarding":  registered(node.ForwardingRole),
	"sharing":     {chooser: "name", weights: true, names: sharing.Names, find: sharing.Find},
	"generator":   listed("", Generators()),
	"popularity": listed("zipf", []node.Scheme{
		{Name: "zipf", Doc: "rank i has the weight 1/(i+1+q)^alpha", Params: []node.Param{
			{Name: "alpha", Doc: "the skew", Default: 0.8, Max: 100},
			{Name: "q", Doc: "Mandelbrot's plateau", Max: 1e9},
		}},
		{Name: "uniform", Doc: "all objects equally often"},
		{Name: "shot-noise", Doc: "objects are born and fade (Traverso et al. 2013)", Params: []node.Param{
			{Name: "births", Doc: "new objects a second", Default: 1, Min: 1e-6, Max: 1e6},
			{Name: "life", Doc: "the time in which an object's rate falls by the factor e, or for which it is flat", Kind: node.Seconds, Default: 300, Min: 0.001, Max: 87600 * 3600},
			{Name: "shape", Doc: "how an object's rate goes with its age", Kind: node.Choice, Text: "exponential", Choices: "exponential flat"},
			{Name: "pareto", Doc: "the shape of the distribution of the objects' total requests; lower is more skewed", Default: 2.5, Min: 1.1, Max: 1000},
		}},
	}),
}

var weightsField = &field{key: "weights", min: "0.000001", max: "1000000000", doc: "one for each catalog; by default all 1"}

func registered(role node.Role) family {
	return family{
		chooser: "name",
		names:   func() []string { return schemes.Names(role) },
		find: func(name string) (node.Scheme, bool) {
			e, ok := schemes.Find(role, name)
			return e.Scheme, ok
		},
	}
}

func listed(implied string, members []node.Scheme) family {
	var names []string
	for _, m := range members {
		names = append(names, m.Name)
	}
	return family{
		chooser: "kind", implied: implied, alike: true,
		names: func() []string { return names },
		find: func(name string) (node.Scheme, bool) {
			if i := slices.Index(names, name); i >= 0 {
				return members[i], true
			}
			return node.Scheme{}, false
		},
	}
}

// Generators describes the values of topology.generator.kind.
func Generators() (all []node.Scheme) {
	for _, kind := range topology.Kinds() {
		s := node.Scheme{Name: kind.Name, Doc: kind.Summary}
		for _, p := range kind.Params {
			param := node.Param{Name: p.Name, Doc: p.Summary, Default: p.Default, Min: p.Min, Max: p.Max}
			if p.Whole {
				param.Kind = node.Integer
			}
			s.Params = append(s.Params, param)
		}
		s.Params = append(s.Params, node.Param{Name: "seed", Doc: "decides a random graph; repeats keep it", Kind: node.Integer, Default: 1, Max: 1e15})
		all = append(all, s)
	}
	return all
}

// lookup finds a member by its name or an alias, in any letter case.
func (f family) lookup(name string) (node.Scheme, bool) {
	if s, ok := f.find(name); ok {
		return s, true
	}
	return f.find(strings.ToLower(strings.TrimSpace(name)))
}

func (f family) weighs(s node.Scheme) bool { return f.weights && s.Name != sharing.Shared }

// keys lists what a member takes beside its name.
func (f family) keys(s node.Scheme) (keys []string) {
	for _, p := range s.Params {
		keys = append(keys, p.Name)
	}
	if f.weighs(s) {
		keys = append(keys, weightsField.key)
	}
	return keys
}
