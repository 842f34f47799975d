package compare

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/node"
)

// Sweep makes a lab run the schemes of a list, as --sweep takes one, and the yardstick.
func Sweep(opts *lab.Options, list string) error {
	for _, setting := range slices.Concat(opts.Set, opts.Sweep) {
		key, _, _ := strings.Cut(strings.ToLower(setting), "=")
		if key == "schemes" || slices.ContainsFunc(schemeKeys, func(own string) bool { return strings.HasPrefix(key, own) }) {
			return &problem.Error{File: setting, Cause: "compare chooses the schemes itself", Remedy: "name them in --schemes, as in lcd,lfu,{name: prob, p: 0.1}"}
		}
	}
	if list = strings.TrimSpace(list); strings.HasPrefix(list, "[") && strings.HasSuffix(list, "]") {
		list = list[1 : len(list)-1]
	}
	var items []scheme
	if err := yaml.Unmarshal([]byte("["+list+"]"), &items); err != nil || len(items) == 0 {
		return &problem.Error{File: "--schemes", Cause: "this is no list of schemes", Remedy: "write all, or a list such as lcd,lfu,{name: prob, p: 0.1}"}
	}
	if len(items) > 1 || !strings.EqualFold(items[0].Name, "all") {
		if !slices.Contains(items, scheme{Name: Yardstick, bare: true}) {
			list = Yardstick + "," + list
		}
		// So that a scheme has the same figures whatever it is listed with.
		if !slices.ContainsFunc(items, scheme.replaces) {
			opts.Set = append(opts.Set, plan.ReplacementKey+"=auto")
		}
	}
	opts.Sweep = append(opts.Sweep, "schemes="+list)
	return nil
}

// scheme is an item of the list: a name, or a map that has one.
type scheme struct {
	Name string
	bare bool
}

func (s *scheme) UnmarshalYAML(n *yaml.Node) error {
	if n.Kind == yaml.ScalarNode {
		*s = scheme{n.Value, true}
		return nil
	}
	type fields scheme
	return n.Decode((*fields)(s))
}

// replaces reports whether a sweep takes the name for a replacement's.
func (s scheme) replaces() bool {
	plays := func(role node.Role) bool {
		_, ok := schemes.Lookup(role, s.Name)
		return ok
	}
	return plays(node.ReplacementRole) && !plays(node.PlacementRole) && !plays(node.ForwardingRole)
}
