package lab

import (
	"encoding/json"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"
	"go.yaml.in/yaml/v3"

	"github.com/ndnlab/ndnlab/internal/lab/spec"
)

// checker validates YAML against the schema as an editor gets it.
func checker(t *testing.T) func(text string) error {
	printed, err := json.Marshal(spec.Schema())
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
