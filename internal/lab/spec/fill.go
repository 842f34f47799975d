package spec

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// filler writes out defaults. It leaves alone what it cannot read, for the decoder to refuse.
type filler struct {
	inherits bool
	// swept keys are still to be set. Defaults that depend on one are left out.
	swept []string
}

func (w filler) fill(v *syntax.Value, t reflect.Type, f *field, path string) *syntax.Value {
	if t.Kind() == reflect.Pointer && v.Blank() {
		return v
	}
	t = bare(t)
	switch {
	case t == schemeType && !slices.Contains(w.swept, path+families[f.role].chooser):
		return complete(v, f)
	case isLeaf(t):
		return v
	case t.Kind() == reflect.Slice:
		return w.fillList(v, t.Elem(), f, path)
	}
	if m := asMap(v, t); m != nil {
		return w.fillMap(m, t, f, path, v)
	}
	return v
}

func (w filler) fillList(v *syntax.Value, t reflect.Type, f *field, path string) *syntax.Value {
	list := AsList(v)
	items := slices.Clone(list.Items)
	for i, item := range items {
		items[i] = w.fill(item, t, f, w.below(path, strconv.Itoa(i)))
	}
	return list.NewList(items...)
}

func (w filler) fillMap(m *syntax.Value, t reflect.Type, parent *field, path string, given *syntax.Value) *syntax.Value {
	out := m
	w.inherits = w.inherits || parent.inherits
	for _, f := range fieldsOf(t) {
		had := m.Get(f.key)
		v := had
		if v == nil || v.Empty() && f.def == "[{}]" {
			if w.inherits || f.rival != "" && (m.Get(f.rival) != nil || w.touches(path+f.rival)) {
				continue
			}
			if v = f.defaultAt(m); v == nil {
				continue
			}
		}
		if v = w.fill(v, f.typ, f, w.below(path, f.key)); v != had {
			out = out.With(f.key, v)
		}
	}
	if out == m && !given.Empty() {
		return given // in its short form, if it had one
	}
	return out
}

func (w filler) below(path, key string) string {
	if w.swept == nil {
		return ""
	}
	return path + key + "."
}

func (w filler) touches(key string) bool {
	return slices.ContainsFunc(w.swept, func(s string) bool { return s == key || beneath(s, key) })
}

func beneath(key, parent string) bool { return strings.HasPrefix(key, parent+".") }
