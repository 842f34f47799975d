package spec

import (
	"reflect"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// TraceFiles is a file, a list of files, or a map from consumers to either.
type TraceFiles struct {
	Place
	Parts []TracePart
}

// TracePart is a file or a glob. Consumer is given only in a map.
type TracePart struct{ Name, Consumer Text }

func (t *TraceFiles) decode(d *decoder, v *syntax.Value, f *field) {
	add := func(files *syntax.Value, consumer Text) {
		if files.Form != syntax.List {
			t.Parts = append(t.Parts, TracePart{decodeInto[Text](d, files, f), consumer})
			return
		}
		for _, name := range decodeInto[[]Text](d, files, f) {
			t.Parts = append(t.Parts, TracePart{name, consumer})
		}
	}
	if t.Src = v; v.Form != syntax.Map {
		add(v, Text{})
	}
	for i, key := range v.Keys {
		if d.once(v, i) {
			d.under(syntax.Shorten(key.Text), func() { add(v.Items[i], decodeInto[Text](d, key, f)) })
		}
	}
	if t.Parts == nil {
		d.reject(v, " names no file", "give one")
	}
}

func (*TraceFiles) schema(f *field) *jsonschema.Schema {
	files := func() []*schema { return []*schema{new(Text).schema(f), schemaOf(reflect.TypeFor[[]Text](), f)} }
	return anyOf(append(files(), &schema{Type: "object", AdditionalProperties: anyOf(files()...)})...)
}

// Chosen returns the columns that are given, by their keys.
func (c *traceColumns) Chosen() map[string]string {
	chosen := map[string]string{}
	for _, f := range fieldsOf(reflect.TypeFor[traceColumns]()) {
		if column := reflect.ValueOf(c).Elem().FieldByIndex(f.index).Interface().(Text); column.Given() {
			chosen[f.key] = strings.TrimSpace(column.Value)
		}
	}
	return chosen
}

// warmup is a time or auto, or a part of a trace.
type warmup struct {
	duration
	OfTrace  bool
	Share    float64
	Requests int
}

func (w *warmup) decode(d *decoder, v *syntax.Value, f *field) {
	typed := strings.ToLower(strings.TrimSpace(v.Text))
	switch number, counted := strings.CutSuffix(strings.TrimSuffix(typed, "s"), "request"); {
	case counted:
		w.Src, w.OfTrace, w.Requests = v, true, decodeInto[count](d, v.NewScalar(strings.TrimSpace(number)), &field{min: "0"}).Value
	case strings.HasSuffix(typed, "%") || strings.HasSuffix(typed, "％"):
		w.Src, w.OfTrace, w.Share = v, true, decodeInto[fraction](d, v, &field{min: "0%", max: "100%"}).Value
	default:
		w.duration.decode(d, v, f)
	}
}

func (w *warmup) schema(f *field) *jsonschema.Schema {
	s := w.duration.schema(f)
	s.AnyOf = append(s.AnyOf, &schema{Type: "string", Pattern: digits + "(%|requests?)$"})
	return s
}
