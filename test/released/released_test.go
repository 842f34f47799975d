// Package released_test guards the names that programs were written against.
// scripts/apidiff does the same for the Go API.
package released_test

import (
	"encoding/csv"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

var release = flag.Bool("release", false, "add the present names to the list")

const list = "testdata/names.txt"

func TestNoReleasedNameIsGone(t *testing.T) {
	present := slices.Concat(commands(t), labKeys(t), jsonFields(t), csvColumns(t), metrics(t))
	text, err := os.ReadFile(list)
	testenv.Must(t, err)
	released := strings.Split(strings.TrimSpace(string(text)), "\n")
	for _, name := range released {
		if !slices.Contains(present, name) {
			t.Errorf("%s was released, and is gone", name)
		}
	}
	if *release && !t.Failed() {
		slices.Sort(present)
		testenv.Must(t, os.WriteFile(list, []byte(strings.Join(slices.Compact(present), "\n")+"\n"), 0o644))
	}
}

func commands(t *testing.T) (names []string) {
	command, option := regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`), regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)`)
	for _, c := range command.FindAllStringSubmatch(testenv.Run(t, "", "--help").Stdout, -1) {
		names = append(names, "command "+c[1])
		for _, f := range option.FindAllStringSubmatch(testenv.Run(t, "", c[1], "--help").Stdout, -1) {
			for _, spelling := range strings.Fields(f[1] + " " + f[2]) {
				names = append(names, "flag "+c[1]+" "+spelling)
			}
		}
	}
	return names
}

// labKeys has the words that a key takes too, and so the schemes and their parameters.
func labKeys(t *testing.T) (names []string) {
	var walk func(path string, s *jsonschema.Schema)
	walk = func(path string, s *jsonschema.Schema) {
		if s == nil {
			return
		}
		for _, word := range s.Enum {
			if word, ok := word.(string); ok {
				names = append(names, path+"="+word)
			}
		}
		for _, chooser := range []string{"name", "kind"} {
			if p := s.Properties[chooser]; p != nil && len(p.Enum) > 0 {
				path += "(" + p.Enum[0].(string) + ")"
			}
		}
		for key, p := range s.Properties {
			key = strings.Replace(path+"."+key, " .", " ", 1)
			names = append(names, key)
			walk(key, p)
		}
		for _, inner := range append([]*jsonschema.Schema{s.Items}, s.AnyOf...) {
			walk(path, inner)
		}
	}
	schema := testenv.JSON[*jsonschema.Schema](t, "schema")
	walk("key ", schema)
	for family, s := range schema.Definitions {
		walk("choice "+family, s)
	}
	return names
}

func csvColumns(t *testing.T) (names []string) {
	dir := t.TempDir()
	for _, line := range []string{
		"run line --runtime sim --set run.warmup=1s --out run --log-requests --write-trace trace.csv",
		"run line --out sweep --sweep cache.placement=lce,lcd --sweep cache.size=5,10 --repeat 2 --set run.warmup=1s",
		"reproduce hotrr --quick --out reproduce",
	} {
		if out := testenv.Run(t, dir, strings.Fields(line)...); out.Status != 0 {
			t.Fatalf("%s: %s", line, out.Stderr)
		}
	}
	files, err := filepath.Glob(filepath.Join(dir, "*", "*.csv"))
	testenv.Must(t, err)
	for _, path := range append(files, filepath.Join(dir, "trace.csv")) {
		text, err := os.ReadFile(path)
		testenv.Must(t, err)
		rows := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(text), "\ufeff")))
		rows.Comment = '#'
		header, err := rows.Read()
		testenv.Must(t, err)
		for _, column := range header {
			names = append(names, "column "+filepath.ToSlash(path[len(dir)+1:])+" "+column)
		}
	}
	return names
}
