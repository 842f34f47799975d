package lab

import (
	"github.com/ndnlab/ndnlab/internal/lab/syntax"

	_ "embed"
	"io/fs"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/topologies"
)

// the starter

//go:embed starter.yaml
var starter []byte

// Builtin is a lab inside the executable.
type Builtin struct {
	Name string `json:"name"`
	Doc  string `json:"doc"`
}

// Builtins lists the built-in labs by name.
func Builtins() (all []Builtin) {
	files, _ := fs.Glob(topologies.FS, "*.yaml") // the pattern is well formed
	for _, file := range files {
		name := strings.TrimSuffix(file, ".yaml")
		text, _ := BuiltinText(name)
		first, _, _ := strings.Cut(string(text), "\n")
		all = append(all, Builtin{name, strings.TrimSpace(strings.TrimPrefix(first, "#"))})
	}
	slices.SortFunc(all, func(a, b Builtin) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// BuiltinText returns a built-in lab's file.
func BuiltinText(name string) ([]byte, bool) {
	text, err := topologies.FS.ReadFile(name + ".yaml")
	return text, err == nil
}

func builtinNames() (names []string) {
	for _, b := range Builtins() {
		names = append(names, b.Name)
	}
	return names
}

// Starter returns a lab to edit: a built-in one, or for no name one that explains itself.
func Starter(builtin string) ([]byte, error) {
	if builtin == "" {
		return starter, nil
	}
	if text, ok := BuiltinText(builtin); ok {
		return text, nil
	}
	return nil, &problem.Error{Cause: "unknown built-in lab " + syntax.Quote(builtin), Remedy: problem.Suggest(builtin, builtinNames())}
}
