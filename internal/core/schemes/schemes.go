// Package schemes looks up the registered schemes, the built-in ones included.
package schemes

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/registry"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
	_ "github.com/ndnlab/ndnlab/node/forwarding" // built in
	_ "github.com/ndnlab/ndnlab/node/placement"
	_ "github.com/ndnlab/ndnlab/node/replacement"
)

// Entry is a scheme's description and its constructor.
type Entry = registry.Entry[node.Scheme, node.Router]

// Find returns the scheme of that name or alias.
func Find(role node.Role, name string) (Entry, bool) {
	return registry.Get[node.Scheme, node.Router](role, name)
}

// Lookup is Find for a name as a user writes it, in any letter case.
func Lookup(role node.Role, name string) (Entry, bool) {
	if entry, ok := Find(role, name); ok {
		return entry, true
	}
	return Find(role, strings.ToLower(strings.TrimSpace(name)))
}

// Names lists a role's schemes in order, without aliases.
func Names(role node.Role) []string {
	all := registry.All[node.Scheme, node.Router](role)
	maps.DeleteFunc(all, func(name string, e Entry) bool { return name != e.Scheme.Name })
	return slices.Sorted(maps.Keys(all))
}

// Defaults returns a scheme's parameters at their defaults.
func Defaults(s node.Scheme) node.Params {
	params := node.Params{}
	for _, p := range s.Params {
		switch p.Kind {
		case node.Text, node.Choice:
			params.SetTexts(p.Name, p.Text)
		case node.List:
			params.SetTexts(p.Name, strings.Fields(p.Text)...)
		case node.File:
			params.SetTexts(p.Name)
		default:
			params[p.Name] = p.Default
		}
	}
	return params
}

// Named returns the scheme of that name or alias, whatever its role.
func Named(name string) (node.Scheme, bool) {
	for _, role := range plan.Roles {
		if entry, ok := Find(role.Role, name); ok {
			return entry.Scheme, true
		}
	}
	return node.Scheme{}, false
}

// Label returns a scheme's name as papers write it, or else the name itself.
func Label(name string) string {
	s, _ := Named(name)
	return cmp.Or(s.Label, name)
}
