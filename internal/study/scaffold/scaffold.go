// Package scaffold writes a Go module with a copy of a built-in scheme, for a user to change.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
)

//go:embed templates
var templates embed.FS

// Module is what Write made. Its files are named relative to Dir.
type Module struct {
	Dir      string   `json:"dir"`
	Scheme   string   `json:"scheme"`
	Original string   `json:"original"`
	Source   string   `json:"source"`
	Lab      string   `json:"lab"`
	Files    []string `json:"files"`
	Next     []string `json:"next"` // the commands that test and run it
}

// Names lists the schemes that can be copied.
func Names() (names []string) {
	for _, r := range plan.Roles {
		all, _ := declarations(r.Name) // Write reports a failure
		for _, d := range all {
			if d.scheme != "" {
				names = append(names, d.scheme)
			}
		}
	}
	return names
}

func find(name string) (plan.Role, string, []declaration, error) {
	for _, r := range plan.Roles {
		if entry, ok := schemes.Lookup(r.Role, name); ok {
			all, err := declarations(r.Name)
			if err != nil || slices.ContainsFunc(all, func(d declaration) bool { return d.scheme == entry.Scheme.Name }) {
				return r, entry.Scheme.Name, all, err
			}
		}
	}
	return plan.Role{}, "", nil, &problem.Error{File: "--scheme", Cause: fmt.Sprintf("there is no built-in scheme %q", name), Remedy: problem.Suggest(name, Names())}
}

// Write copies a scheme into dir, which it makes a module unless an earlier call
// has. Checkout, if not empty, is the source of ndnlab to build against.
func Write(dir, scheme, checkout string) (*Module, error) {
	r, scheme, all, err := find(scheme)
	if err != nil {
		return nil, err
	}
	// Each copy is a package, so that two which share code can stand in one module.
	pkg := "my" + strings.ReplaceAll(scheme, "-", "")
	m := &Module{Dir: dir, Scheme: "my-" + scheme, Original: scheme, Source: filepath.Join(pkg, pkg+".go"), Lab: "my-" + scheme + ".yaml"}
	wanted := map[string]string{"import": "import_" + pkg + ".go", "test": pkg + "_test.go", "lab": m.Lab}
	path, files, complete := ownModule(dir), map[string][]byte{}, folder.Exists(filepath.Join(dir, "go.sum"))
	if path == "" {
		if path, files, complete, err = newModule(dir, checkout); err != nil {
			return nil, err
		}
		wanted["main"] = "main.go"
	}
	if files[m.Source], err = copyOf(all, scheme, m.Scheme, pkg); err != nil {
		return nil, err
	}
	data := struct {
		*Module
		Key, Constant, Import, Test string
	}{m, r.Key, strings.ToUpper(r.Name[:1]) + r.Name[1:] + "Role", path + "/" + pkg, "TestM" + pkg[1:]}
	for name, file := range wanted {
		var text bytes.Buffer
		if err := template.Must(template.ParseFS(templates, "templates/"+name+".tmpl")).Execute(&text, data); err != nil {
			return nil, err
		}
		files[file] = text.Bytes()
	}
	if !complete {
		m.Next = []string{"go mod tidy"}
	}
	m.Files, m.Next = slices.Sorted(maps.Keys(files)), append(m.Next, "go test", "go run . run "+m.Lab)
	return m, m.save(files)
}

// save writes all the files or none.
func (m *Module) save(files map[string][]byte) error {
	for _, name := range m.Files {
		if path := filepath.Join(m.Dir, name); folder.Exists(path) {
			return &problem.Error{File: path, Cause: "it exists already, so nothing was written", Remedy: "name a new folder"}
		}
	}
	for i, name := range m.Files {
		path := filepath.Join(m.Dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, files[name], 0o666)); err != nil {
			for _, written := range m.Files[:i+1] {
				os.Remove(filepath.Join(m.Dir, written))
			}
			return &problem.Error{File: path, Cause: "it cannot be made: " + folder.Cause(err).Error(), Remedy: "name a folder that you may write to"}
		}
	}
	return nil
}
