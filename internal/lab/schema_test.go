package lab

import (
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"
	"go.yaml.in/yaml/v3"

	"github.com/ndnlab/ndnlab/internal/topology"
)

// checker validates YAML against the schema as an editor gets it.
func checker(t *testing.T) func(text string) error {
	printed, err := json.Marshal(Schema())
	if err != nil {
		t.Fatal(err)
	}
	var s jsonschema.Schema
	if err := json.Unmarshal(printed, &s); err != nil {
		t.Fatal(err)
	}
	resolved, err := s.Resolve(&jsonschema.ResolveOptions{ValidateDefaults: true})
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error {
		var doc any
		if err := yaml.Unmarshal([]byte(text), &doc); err != nil {
			t.Fatal(err)
		}
		return resolved.Validate(doc)
	}
}

func TestSchemaAcceptsValidLabs(t *testing.T) {
	check := checker(t)
	labs := []string{string(starter), clean}
	for _, b := range Builtins() {
		text, _ := BuiltinText(b.Name)
		labs = append(labs, string(text))
	}
	for _, c := range choices {
		if l, err := Parse("a.yaml", []byte(line3), Options{Set: []string{c[0] + "=" + c[len(c)-1]}}); err == nil {
			labs = append(labs, string(l.Resolved()))
		}
	}
	for _, text := range labs {
		if err := check(text); err != nil {
			t.Errorf("%.600v\nin\n%s", err, text)
		}
	}
}

func TestSchemaRejectsBadLabs(t *testing.T) {
	check := checker(t)
	for _, text := range []string{
		"seed: 1", "topology: {generator: tre}", "topology: {generator: {kind: line, depth: 2}}", "topology: {generator: line, file: x}",
		"topology: {links: [{from: a}]}", "topology: {link: {delay: 10}}", "topology: {link: {loss: 2}}", "topology: {link: {bandwidth: 100}}",
		line3 + "cahce: {}", line3 + "cache: {size: -1}", line3 + "cache: {size: big}", line3 + "cache: {placement: lru}", line3 + "seed: -1",
		line3 + "cache: {placement: {name: t-planned, gain: 2}}", line3 + "cache: {placement: {name: lce, gain: 1}}",
		line3 + "catalogs: [{rate: -1}]", line3 + "catalogs: [{rate: 1, totalRate: 1}]", line3 + "catalogs: [{objects: 1.5}]",
		line3 + "events: [{node: a}]", line3 + "sweep: {size: [1]}", line3 + "repeat: 0",
	} {
		if check(text) == nil {
			t.Errorf("accepted %s", text)
		}
	}
}

func eachField(t reflect.Type, visit func(*field)) {
	switch t = bare(t); {
	case t == reflect.TypeFor[selection]():
		eachField(reflect.TypeFor[drawSpec](), visit)
	case isLeaf(t):
	case t.Kind() == reflect.Slice:
		eachField(t.Elem(), visit)
	default:
		for _, f := range fieldsOf(t) {
			visit(f)
			eachField(f.typ, visit)
		}
	}
}

func TestBoundsCanBeRead(t *testing.T) {
	eachField(fileType, func(f *field) {
		for _, bound := range []string{f.min, f.max} {
			found, typ := &findings{}, f.typ
			if typ == reflect.TypeFor[rateMap]() {
				typ = reflect.TypeFor[number]()
			}
			if bound != "" {
				(&decoder{findings: found}).decode(&value{from: &source{}, text: bound}, reflect.New(typ).Elem(), f)
			}
			if found.count > 0 {
				t.Errorf("%s: %v", f.key, found.err())
			}
		}
	})
	same(t, "columns", findField(reflect.TypeFor[topologySpec](), "column").oneOf, topology.Columns())
}

// Each key has a row in one of the manual's tables, with its default and range.
func TestKeysAreDocumented(t *testing.T) {
	var rows []string
	for _, page := range []string{"lab-file.md", "workloads.md"} {
		text, err := os.ReadFile("../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, strings.Split(strings.ReplaceAll(string(text), ",000", "000"), "\n")...)
	}
	eachField(fileType, func(f *field) {
		for _, row := range rows {
			first, _, _ := strings.Cut(row, " | ")
			if strings.Contains(first, "`"+f.key+"`") && (f.def == "" || strings.Contains(f.def, "{") || strings.Contains(row, f.def)) &&
				strings.Contains(row, f.min) && strings.Contains(row, f.max) {
				return
			}
		}
		t.Errorf("no row for %s with the default %q and the range %q to %q", f.key, f.def, f.min, f.max)
	})
}
