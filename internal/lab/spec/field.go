package spec

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// field is one key of a lab, as the tags of a struct in spec.go describe it.
// Decoding, defaults, --set and the schema all follow from these.
type field struct {
	key      string
	doc      string
	def      string // YAML
	min, max string // as a lab would write them
	word     string // stands in place of a number
	oneOf    []string
	role     string
	rival    string // a key that cannot be given together with this one
	required bool
	short    bool // a scalar in place of the map is this key's value
	inherits bool // what is left out beneath it comes from elsewhere, not from defaults
	index    []int
	typ      reflect.Type
}

var (
	fileType   = reflect.TypeFor[Lab]()
	schemeType = reflect.TypeFor[Choice]()
	leafType   = reflect.TypeFor[leaf]()
	fieldCache sync.Map
)

func fieldsOf(t reflect.Type) []*field {
	if known, ok := fieldCache.Load(t); ok {
		return known.([]*field)
	}
	var fields []*field
	for _, s := range reflect.VisibleFields(t) {
		tag := s.Tag.Get
		if tag("key") == "" {
			continue
		}
		is := strings.Fields(tag("is"))
		fields = append(fields, &field{
			key: tag("key"), doc: tag("doc"), def: tag("default"), min: tag("min"), max: tag("max"),
			word: tag("or"), oneOf: strings.Fields(tag("of")), role: tag("role"), rival: tag("rival"),
			required: slices.Contains(is, "required"), short: slices.Contains(is, "short"),
			inherits: slices.Contains(is, "inheriting"), index: s.Index, typ: s.Type,
		})
	}
	fieldCache.Store(t, fields)
	return fields
}

func findField(t reflect.Type, key string) *field {
	for _, f := range fieldsOf(t) {
		if syntax.SameWord(key, f.key) {
			return f
		}
	}
	return nil
}

func keysOf(t reflect.Type) []string {
	var keys []string
	for _, f := range fieldsOf(t) {
		keys = append(keys, f.key)
	}
	return keys
}

func bare(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func isLeaf(t reflect.Type) bool { return reflect.PointerTo(t).Implements(leafType) }

// asMap gives the long form of a value for the struct t, or nil if it has none.
func asMap(v *syntax.Value, t reflect.Type) *syntax.Value {
	if v.Form == syntax.Map {
		return v
	}
	if v.Form == syntax.List && t != reflect.TypeFor[Trace]() {
		return nil
	}
	for _, f := range fieldsOf(t) {
		if f.short && !v.Blank() {
			return v.NewMap().With(f.key, v)
		}
	}
	if v.Empty() {
		return v.NewMap()
	}
	return nil
}

// AsList lets a single item stand for a list of one.
func AsList(v *syntax.Value) *syntax.Value {
	switch {
	case v.Form == syntax.List:
		return v
	case v.Empty():
		return v.NewList()
	}
	return v.NewList(v)
}

// defaultAt returns the field's default, placed at the map that left it out.
func (f *field) defaultAt(at *syntax.Value) *syntax.Value {
	switch f.def {
	case "":
		return nil
	case "{}":
		return at.NewMap()
	case "[]":
		return at.NewList()
	case "[{}]":
		return at.NewList(at.NewMap())
	}
	return at.NewScalar(f.def)
}

// IsKey reports whether a lab has such a key at its top.
func IsKey(word string) bool { return findField(fileType, word) != nil }
