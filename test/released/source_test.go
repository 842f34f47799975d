package released_test

import (
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// Fields and metrics are read from the source, because no set of runs shows them all.

type source struct {
	types.Info
	positions *token.FileSet
	files     []*ast.File
}

func check(t *testing.T, path string) *source {
	list := func(args ...string) []string {
		cmd := exec.Command("go", append(append([]string{"list"}, args...), path)...)
		cmd.Dir = testenv.Root(t)
		out, err := cmd.Output()
		testenv.Must(t, err)
		return strings.Split(strings.TrimSpace(string(out)), "\n")
	}
	exports := map[string]string{}
	for _, line := range list("-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}") {
		name, file, _ := strings.Cut(line, " ")
		exports[name] = file
	}
	s := &source{positions: token.NewFileSet(), Info: types.Info{Types: map[ast.Expr]types.TypeAndValue{}}}
	for _, name := range list("-f", `{{join .GoFiles "\n"}}`) {
		file, err := parser.ParseFile(s.positions, filepath.Join(testenv.Root(t), path, name), nil, 0)
		testenv.Must(t, err)
		s.files = append(s.files, file)
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }
	config := types.Config{Importer: importer.ForCompiler(s.positions, "gc", open)}
	_, err := config.Check(path, s.positions, s.files, &s.Info)
	testenv.Must(t, err)
	return s
}

// calls yields the arguments of each call of a function, with the name of the file that it is in.
func (s *source) calls(function string, visit func(file string, args []ast.Expr)) {
	for _, file := range s.files {
		ast.Inspect(file, func(n ast.Node) bool {
			if call, ok := n.(*ast.CallExpr); ok && types.ExprString(call.Fun) == function {
				visit(strings.TrimSuffix(filepath.Base(s.positions.Position(n.Pos()).Filename), ".go"), call.Args)
			}
			return true
		})
	}
}

func jsonFields(t *testing.T) (names []string) {
	var walk func(path string, typ types.Type)
	walk = func(path string, typ types.Type) {
		switch typ := typ.Underlying().(type) {
		case interface{ Elem() types.Type }:
			walk(path, typ.Elem())
		case *types.Struct:
			for i := range typ.NumFields() {
				field := typ.Field(i)
				name, _, _ := strings.Cut(reflect.StructTag(typ.Tag(i)).Get("json"), ",")
				if field.Embedded() && name == "" {
					walk(path, field.Type())
				} else if field.Exported() && name != "-" {
					if name == "" {
						name = field.Name()
					}
					names = append(names, path+name)
					walk(path+name+".", field.Type())
				}
			}
		}
	}
	s := check(t, "./internal/cli")
	for _, printer := range []string{"show", "showResult"} {
		s.calls(printer, func(command string, args []ast.Expr) { walk("json "+command+" ", s.TypeOf(args[1])) })
	}
	return names
}

func metrics(t *testing.T) (names []string) {
	s := check(t, "./internal/testbed/exporter")
	s.calls("newFamily", func(_ string, args []ast.Expr) {
		name := "metric ndnlab_" + constant.StringVal(s.Types[args[0]].Value)
		names = append(names, name)
		for _, label := range args[2:] {
			names = append(names, name+" "+constant.StringVal(s.Types[label].Value))
		}
	})
	return names
}
