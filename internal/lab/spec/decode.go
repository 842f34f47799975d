package spec

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/internal/lab/topology"
)

// leaf is a type that reads its own value.
type leaf interface {
	decode(d *decoder, v *syntax.Value, f *field)
	schema(f *field) *jsonschema.Schema
}

// Place is where a part of a lab was written. It is nil for one left out.
type Place struct{ Src *syntax.Value }

// Entry is the place of a map, and how well it could be read.
type Entry struct {
	Place
	Faulty   bool // anywhere inside
	Misspelt bool // one of its own keys
}

func (e *Entry) mark(found Entry) { *e = found }

// Given reports whether the lab or a default gave it a value.
func (p Place) Given() bool { return p.Src != nil }

// decoder fills the structs of spec.go from values.
type decoder struct {
	*syntax.Findings
	path []string
}

func (d *decoder) key() string {
	if len(d.path) == 0 {
		return "the lab"
	}
	return strings.Join(d.path, ".")
}

// reject refuses the value of the present key. Cause continues a sentence that starts with the key.
func (d *decoder) reject(v *syntax.Value, cause, remedy string) { d.Refuse(v, d.key()+cause, remedy) }

// under runs read one key further down.
func (d *decoder) under(key string, read func()) {
	d.path = append(d.path, key)
	read()
	d.path = d.path[:len(d.path)-1]
}

func decodeInto[T any](d *decoder, v *syntax.Value, f *field) (out T) {
	d.decode(v, reflect.ValueOf(&out).Elem(), f)
	return out
}

func (d *decoder) decode(v *syntax.Value, into reflect.Value, f *field) {
	if d.Full() {
		return
	}
	if l, ok := into.Addr().Interface().(leaf); ok {
		l.decode(d, v, f)
		return
	}
	switch into.Kind() {
	case reflect.Pointer:
		if !v.Blank() {
			into.Set(reflect.New(into.Type().Elem()))
			d.decode(v, into.Elem(), f)
		}
	case reflect.Slice:
		d.decodeList(AsList(v), into, f)
	default:
		d.decodeMap(v, into)
	}
}

func (d *decoder) decodeList(v *syntax.Value, into reflect.Value, f *field) {
	if len(v.Items) > topology.MaxLinks {
		d.reject(v, fmt.Sprintf(" has %d entries", len(v.Items)), fmt.Sprintf("a list holds at most %d", topology.MaxLinks))
		return
	}
	for i, item := range v.Items {
		if d.Full() {
			return
		}
		into.Grow(1)
		into.SetLen(i + 1)
		d.under(strconv.Itoa(i), func() { d.decode(item, into.Index(i), f) })
	}
}

// decodeMap puts the default in place of a value that it refuses, so that the
// planner can go on to find the lab's other faults.
func (d *decoder) decodeMap(given *syntax.Value, into reflect.Value) {
	t, before := into.Type(), d.Count
	v := asMap(given, t)
	misspelt := v == nil
	if v == nil {
		d.reject(given, " is "+given.Described()+", not a map", "write key: value, with a space after the colon; its keys are "+strings.Join(keysOf(t), ", "))
		v = filler{}.fill(given.NewMap(), t, &field{}, "")
	}
	for i, key := range v.Keys {
		f := findField(t, key.Text)
		switch {
		case d.Full():
			return
		case f == nil && t == fileType && strings.HasPrefix(key.Text, "x-"):
		case f == nil:
			d.unknownKey(v, i, keysOf(t))
			misspelt = true
		case !d.once(v, i):
			misspelt = true
		case f.rival != "" && v.Get(f.rival) != nil:
			d.Refuse(v.Get(f.rival), fmt.Sprintf("%s has both %s and %s", d.key(), f.key, f.rival), "give one of them")
			misspelt = true
		default:
			d.under(f.key, func() { d.decodeField(v.Items[i], into.FieldByIndex(f.index), f) })
		}
	}
	for _, f := range fieldsOf(t) {
		if f.required && !misspelt && v.Get(f.key) == nil {
			d.reject(v, " has no "+f.key, "add it: "+f.doc)
		}
	}
	if e, ok := into.Addr().Interface().(interface{ mark(Entry) }); ok {
		e.mark(Entry{Place{v}, d.Count > before, misspelt})
	}
}

func (d *decoder) decodeField(v *syntax.Value, into reflect.Value, f *field) {
	before := d.Count
	if d.decode(v, into, f); d.Count > before && isLeaf(bare(f.typ)) {
		into.SetZero()
		if def := f.defaultAt(v); def != nil {
			d.decode(def, into, f)
		}
	}
}

// once refuses entry i of a map if an earlier one has its key.
func (d *decoder) once(v *syntax.Value, i int) bool {
	first := v.Index(strings.TrimSpace(v.Keys[i].Text))
	if first < i {
		d.reject(v.Keys[i], fmt.Sprintf(" has the key %s twice, first on line %d", syntax.Quote(v.Keys[i].Text), v.Keys[first].Line), "keep one, or merge the two")
	}
	return first >= i
}

var decimals = textfile.Pattern(`^\d+ ?[%\pL/]*$`)

// unknownKey refuses entry i of a map, and knows the slips that YAML reads as keys.
func (d *decoder) unknownKey(v *syntax.Value, i int, known []string) {
	key := v.Keys[i]
	cause := fmt.Sprintf("%s has no key %s", d.key(), syntax.Quote(key.Text))
	switch {
	case v.Items[i].Blank() && i > 0 && decimals().MatchString(key.Text):
		number := syntax.Shorten(v.Items[i-1].Text + "," + key.Text)
		d.Refuse(key, fmt.Sprintf("%s: inside { } the comma of %s separates two entries", d.key(), number),
			"write a decimal point, and no thousands separator")
	case strings.ContainsAny(key.Text, ":：="):
		d.Refuse(key, cause, "write key: value, with a plain colon and a space after it")
	case len(d.path) > 0 && key.From == v.From && !key.From.Flag && findField(fileType, key.Text) != nil && !syntax.SameWord(key.Text, "name"):
		d.Refuse(key, cause, "it is a key of the lab itself, so does not belong here; known here: "+strings.Join(known, ", "))
	case len(d.path) == 0 && findField(reflect.TypeFor[topologySpec](), key.Text) != nil:
		d.Refuse(key, cause, "indent it under topology")
	default:
		d.Unknown(key, cause, key.Text, known)
	}
}

// DecodeKept reads the entry of a file that a lab names.
func DecodeKept(name string, m *syntax.Value, f *syntax.Findings) (Kept, bool) {
	before := f.Count
	kept := decodeInto[Kept](&decoder{Findings: f, path: []string{name}}, m, &field{})
	return kept, f.Count == before
}
