// Package registry stores the schemes that package node registers, so that
// node need not export a way to read them. Package schemes reads it.
package registry

import (
	"fmt"
	"io/fs"
)

// Sources holds the Go files of the built-in schemes, in a folder for each role.
var Sources fs.FS

// Entry is generic because this package cannot import node.
type Entry[Scheme, Router any] struct {
	Scheme Scheme
	New    func(Router) any
}

type key struct {
	role uint8
	name string
}

var entries = map[key]any{}

// Add stores an entry under each of its names.
func Add[Role ~uint8, S, R any](role Role, names []string, e Entry[S, R]) {
	for _, name := range names {
		k := key{uint8(role), name}
		if _, taken := entries[k]; taken || name == "" {
			panic(fmt.Sprintf("the scheme name %q is empty or already registered", name))
		}
		entries[k] = e
	}
}

// Len counts the names.
func Len() int { return len(entries) }

// All returns the entries of one role by name, aliases included.
func All[S, R any, Role ~uint8](role Role) map[string]Entry[S, R] {
	all := map[string]Entry[S, R]{}
	for k, e := range entries {
		if k.role == uint8(role) {
			all[k.name] = e.(Entry[S, R])
		}
	}
	return all
}

// Get finds an entry by its name or an alias.
func Get[S, R any, Role ~uint8](role Role, name string) (Entry[S, R], bool) {
	e, ok := entries[key{uint8(role), name}].(Entry[S, R])
	return e, ok
}
