package spec

import (
	"encoding/json"
	"reflect"
	"regexp"
	"strconv"

	"github.com/google/jsonschema-go/jsonschema"
)

type schema = jsonschema.Schema

// Schema describes the lab file to editors, with the schemes that are registered.
func Schema() *jsonschema.Schema {
	s := schemaOf(fileType, &field{})
	s.Schema, s.Title = "http://json-schema.org/draft-07/schema#", "ndnlab lab file"
	s.PatternProperties = map[string]*schema{"^x-": {Description: "ignored; a place for YAML anchors"}}
	s.Definitions = map[string]*schema{}
	for role, fam := range families {
		s.Definitions[role] = fam.schema()
	}
	return s
}

func schemaOf(t reflect.Type, f *field) *schema {
	t = bare(t)
	if l, ok := reflect.New(t).Interface().(leaf); ok {
		return l.schema(f)
	}
	if t.Kind() == reflect.Slice {
		return &schema{Type: "array", Items: schemaOf(t.Elem(), f)}
	}
	s, short := closedMap(), (*field)(nil)
	for _, member := range fieldsOf(t) {
		inner := *member
		if inner.inherits = inner.inherits || f.inherits; f.inherits {
			inner.def = ""
		}
		addProperty(s, &inner, schemaOf(member.typ, &inner))
		if member.required {
			s.Required = append(s.Required, member.key)
		}
		if member.rival != "" {
			s.Not = &schema{AnyOf: append(rivalries(s), &schema{Required: []string{member.key, member.rival}})}
		}
		if member.short {
			short = member
		}
	}
	if short != nil {
		return anyOf(s, schemaOf(short.typ, short))
	}
	return s
}

func rivalries(s *schema) []*schema {
	if s.Not == nil {
		return nil
	}
	return s.Not.AnyOf
}

func closedMap() *schema {
	return &schema{Type: "object", Properties: map[string]*schema{}, AdditionalProperties: &schema{Not: &schema{}}}
}

func addProperty(s *schema, f *field, property *schema) {
	property.Description = f.doc
	if property.Default = json.RawMessage(f.def); f.def == "" {
		property.Default = nil
	} else if !json.Valid(property.Default) {
		property.Default = json.RawMessage(strconv.Quote(f.def))
	}
	s.Properties[f.key], s.PropertyOrder = property, append(s.PropertyOrder, f.key)
}

func anyOf(choices ...*schema) *schema { return &schema{AnyOf: choices} }

func words(list ...string) *schema {
	s := &schema{}
	for _, word := range list {
		s.Enum = append(s.Enum, word)
	}
	return s
}

func orWord(s *schema, f *field) *schema {
	if f.word != "" {
		s.AnyOf = append(s.AnyOf, words(f.word))
	}
	return s
}

const digits = `^\+?[0-9.][0-9_., ]*([eE][-+]?[0-9]+)? ?`

func (numberUnits) syntax() (string, string)   { return "number", digits + "$" }
func (countUnits) syntax() (string, string)    { return "integer", digits + "$" }
func (seedUnits) syntax() (string, string)     { return "integer", digits + "$" }
func (byteUnits) syntax() (string, string)     { return "integer", digits + "([kKMGT]i?)?([bB](ytes?)?)?$" }
func (fractionUnits) syntax() (string, string) { return "number", digits + "%$" }
func (bitUnits) syntax() (string, string)      { return "", digits + "[kKmMgGtT]?i?[bB][a-zA-Z/]*$" }
func (timeUnits) syntax() (string, string)     { return "", digits + "[nuµμmsShHdM][a-zA-Z0-9. ]*$" }

func (*quantity[T, K]) schema(f *field) *schema {
	var k K
	plain, pattern := k.syntax()
	bound := func(text string) *float64 {
		n, err := k.parse(text)
		if err != nil {
			return nil
		}
		return new(reflect.ValueOf(n).Convert(reflect.TypeFor[float64]()).Float())
	}
	s := anyOf(&schema{Type: "string", Pattern: pattern})
	if least := bound(f.min); plain != "" {
		if _, isSeed := any(k).(seedUnits); isSeed {
			least = new(0.0)
		}
		s.AnyOf = append(s.AnyOf, &schema{Type: plain, Minimum: least, Maximum: bound(f.max)})
	} else if least == nil || *least == 0 {
		s.AnyOf = append(s.AnyOf, &schema{Enum: []any{0}})
	}
	return orWord(s, f)
}

// An editor's YAML takes 007, NO and null for other than text.
func (*Text) schema(*field) *schema {
	return &schema{Types: []string{"string", "number", "boolean", "null"}}
}

func (*keyword) schema(f *field) *schema { return words(f.oneOf...) }

func (*truth) schema(*field) *schema {
	return anyOf(&schema{Type: "boolean"}, words("yes", "no", "on", "off"))
}

func (*Capacity) schema(*field) *schema {
	return anyOf(new(count).schema(&field{min: "0", max: strconv.Itoa(MaxCacheChunks)}),
		&schema{Type: "string", Pattern: digits + "(%|chunks|([kKMGT]i?)?[bB](ytes?)?)$"})
}

func (*spread[T, K]) schema(f *field) *schema {
	one, both := new(quantity[T, K]).schema, closedMap()
	both.Properties, both.Required = map[string]*schema{"min": one(f), "max": one(f)}, []string{"min", "max"}
	return anyOf(one(f), both)
}

func (*objectSet) schema(f *field) *schema {
	return anyOf(new(count).schema(f), schemaOf(reflect.TypeFor[[]count](), &field{min: "0"}))
}

func (*rateMap) schema(f *field) *schema {
	return &schema{Type: "object", AdditionalProperties: new(Number).schema(f)}
}

func (*Selection) schema(f *field) *schema {
	list := schemaOf(reflect.TypeFor[[]Text](), f)
	list.MinItems = new(1)
	draw := schemaOf(reflect.TypeFor[drawSpec](), f)
	draw.Properties["among"] = anyOf(draw.Properties["among"], new(Text).schema(f))
	return orWord(anyOf(words(Rules...), new(Text).schema(f), list, draw), f)
}

func (*sweepSpec) schema(*field) *schema {
	top := schemesKey
	for _, key := range keysOf(fileType) {
		top += "|" + regexp.QuoteMeta(key)
	}
	return &schema{
		Type: "object", PropertyNames: &schema{Pattern: `^(` + top + `)([.\[].+)?$`},
		AdditionalProperties: &schema{Types: []string{"array", "string", "number"}, MinItems: new(1)},
	}
}

func (*Choice) schema(f *field) *schema {
	return orWord(anyOf(&schema{Ref: "#/definitions/" + f.role}), f)
}

func (fam family) schema() *schema {
	s := &schema{}
	for _, name := range fam.names() {
		member, _ := fam.find(name)
		spellings := append([]string{name}, member.Aliases...)
		short, long := words(spellings...), closedMap()
		short.Description = member.Doc
		addProperty(long, &field{key: fam.chooser, doc: member.Doc}, words(spellings...))
		if name != fam.implied {
			long.Required = []string{fam.chooser}
		}
		for _, p := range member.Params {
			f := paramField(p)
			addProperty(long, f, schemaOf(paramTypes[p.Kind], f))
		}
		if fam.weighs(member) {
			addProperty(long, weightsField, schemaOf(reflect.TypeFor[[]Number](), weightsField))
		}
		s.AnyOf = append(s.AnyOf, short, long)
	}
	return s
}
