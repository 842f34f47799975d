package scaffold

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/version"
)

// newModule returns the files that make dir a module, and whether it builds without go mod tidy.
func newModule(dir, checkout string) (path string, files map[string][]byte, complete bool, err error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return "", nil, false, err
	}
	// A name such as sort would be taken for the standard library's.
	if path = "local/" + filepath.Base(abs); module.CheckImportPath(path) != nil {
		path = "local/mylab"
	}
	published := version.Published()
	if checkout == "" && published == "" {
		checkout = findCheckout()
	}
	if checkout == "" {
		text := "module " + path + "\n\ngo 1.26.0\n"
		if published != "" {
			text += "\nrequire " + version.Module + " " + published + "\n"
		}
		return path, map[string][]byte{"go.mod": []byte(text)}, false, nil
	}

	// With the checkout's requirements and sums, the module builds from what built ndnlab.
	file := readCheckout(checkout)
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	if file == nil || err != nil {
		return "", nil, false, &problem.Error{File: "--checkout", Cause: checkout + " does not hold ndnlab's source", Remedy: "name the folder with its go.mod"}
	}
	if checkout, err = filepath.Abs(checkout); err != nil {
		return "", nil, false, err
	}
	own := &modfile.File{}
	err = errors.Join(own.AddModuleStmt(path), own.AddGoStmt(file.Go.Version), own.AddReplace(version.Module, "", checkout, ""))
	for _, r := range file.Require {
		r.Indirect = true
	}
	own.SetRequireSeparateIndirect(append(file.Require, &modfile.Require{Mod: module.Version{Path: version.Module, Version: "v0.0.0"}}))
	return path, map[string][]byte{"go.mod": modfile.Format(own.Syntax), "go.sum": sums}, true, err
}

// findCheckout looks where this program was built, and then around the working folder.
func findCheckout() string {
	_, source, _, _ := runtime.Caller(0)
	here, _ := os.Getwd()
	for _, dir := range []string{source, here} {
		for ; filepath.IsAbs(dir) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if readCheckout(dir) != nil {
				return dir
			}
		}
	}
	return ""
}

// readCheckout returns dir's go.mod if that is ndnlab's.
func readCheckout(dir string) *modfile.File {
	text, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
	if file, err := modfile.Parse("go.mod", text, nil); err == nil && modfile.ModulePath(text) == version.Module {
		return file
	}
	return nil
}

// ownModule returns the path of the module in dir, if that is a program that runs ndnlab.
func ownModule(dir string) string {
	text, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
	main, _ := os.ReadFile(filepath.Join(dir, "main.go"))
	if !strings.Contains(string(main), version.Module+"/orchestrator") {
		return ""
	}
	return modfile.ModulePath(text)
}
