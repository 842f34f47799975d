package lab

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// filler writes out defaults. It leaves alone what it cannot read, for the decoder to refuse.
type filler struct {
	inherits bool
	// swept keys are still to be set. Defaults that depend on one are left out.
	swept []string
}

func (w filler) fill(v *value, t reflect.Type, f *field, path string) *value {
	if t.Kind() == reflect.Pointer && v.blank() {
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

func (w filler) fillList(v *value, t reflect.Type, f *field, path string) *value {
	list := asList(v)
	items := slices.Clone(list.items)
	for i, item := range items {
		items[i] = w.fill(item, t, f, w.below(path, strconv.Itoa(i)))
	}
	return list.list(items...)
}

func (w filler) fillMap(m *value, t reflect.Type, parent *field, path string, given *value) *value {
	out := m
	w.inherits = w.inherits || parent.inherits
	for _, f := range fieldsOf(t) {
		had := m.get(f.key)
		v := had
		if v == nil || v.empty() && f.def == "[{}]" {
			if w.inherits || f.rival != "" && (m.get(f.rival) != nil || w.touches(path+f.rival)) {
				continue
			}
			if v = f.defaultAt(m); v == nil {
				continue
			}
		}
		if v = w.fill(v, f.typ, f, w.below(path, f.key)); v != had {
			out = out.with(f.key, v)
		}
	}
	if out == m && !given.empty() {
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
