package lab

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/ndnlab/ndnlab/internal/topology"
)

// leaf is a type that reads its own value.
type leaf interface {
	decode(d *decoder, v *value, f *field)
	schema(f *field) *jsonschema.Schema
}

// place is where a part of a lab was written. It is nil for one left out.
type place struct{ at *value }

// entry is the place of a map, and how well it could be read.
type entry struct {
	place
	faulty   bool // anywhere inside
	misspelt bool // one of its own keys
}

func (e *entry) mark(found entry) { *e = found }

func (p place) given() bool { return p.at != nil }

// decoder fills the structs of spec.go from values.
type decoder struct {
	*findings
	path []string
}

func (d *decoder) key() string {
	if len(d.path) == 0 {
		return "the lab"
	}
	return strings.Join(d.path, ".")
}

// reject refuses the value of the present key. Cause continues a sentence that starts with the key.
func (d *decoder) reject(v *value, cause, remedy string) { d.refuse(v, d.key()+cause, remedy) }

// under runs read one key further down.
func (d *decoder) under(key string, read func()) {
	d.path = append(d.path, key)
	read()
	d.path = d.path[:len(d.path)-1]
}

func decodeInto[T any](d *decoder, v *value, f *field) (out T) {
	d.decode(v, reflect.ValueOf(&out).Elem(), f)
	return out
}

func (d *decoder) decode(v *value, into reflect.Value, f *field) {
	if d.full() {
		return
	}
	if l, ok := into.Addr().Interface().(leaf); ok {
		l.decode(d, v, f)
		return
	}
	switch into.Kind() {
	case reflect.Pointer:
		if !v.blank() {
			into.Set(reflect.New(into.Type().Elem()))
			d.decode(v, into.Elem(), f)
		}
	case reflect.Slice:
		d.decodeList(asList(v), into, f)
	default:
		d.decodeMap(v, into)
	}
}

func (d *decoder) decodeList(v *value, into reflect.Value, f *field) {
	if len(v.items) > topology.MaxLinks {
		d.reject(v, fmt.Sprintf(" has %d entries", len(v.items)), fmt.Sprintf("a list holds at most %d", topology.MaxLinks))
		return
	}
	for i, item := range v.items {
		if d.full() {
			return
		}
		into.Grow(1)
		into.SetLen(i + 1)
		d.under(strconv.Itoa(i), func() { d.decode(item, into.Index(i), f) })
	}
}

// decodeMap puts the default in place of a value that it refuses, so that the
// planner can go on to find the lab's other faults.
func (d *decoder) decodeMap(given *value, into reflect.Value) {
	t, before := into.Type(), d.count
	v := asMap(given, t)
	misspelt := v == nil
	if v == nil {
		d.reject(given, " is "+given.described()+", not a map", "write key: value, with a space after the colon; its keys are "+strings.Join(keysOf(t), ", "))
		v = filler{}.fill(given.mapping(), t, &field{}, "")
	}
	for i, key := range v.keys {
		f := findField(t, key.text)
		switch {
		case d.full():
			return
		case f == nil && t == fileType && strings.HasPrefix(key.text, "x-"):
		case f == nil:
			d.unknownKey(v, i, keysOf(t))
			misspelt = true
		case !d.once(v, i):
			misspelt = true
		case f.rival != "" && v.get(f.rival) != nil:
			d.refuse(v.get(f.rival), fmt.Sprintf("%s has both %s and %s", d.key(), f.key, f.rival), "give one of them")
			misspelt = true
		default:
			d.under(f.key, func() { d.decodeField(v.items[i], into.FieldByIndex(f.index), f) })
		}
	}
	for _, f := range fieldsOf(t) {
		if f.required && !misspelt && v.get(f.key) == nil {
			d.reject(v, " has no "+f.key, "add it: "+f.doc)
		}
	}
	if e, ok := into.Addr().Interface().(interface{ mark(entry) }); ok {
		e.mark(entry{place{v}, d.count > before, misspelt})
	}
}

func (d *decoder) decodeField(v *value, into reflect.Value, f *field) {
	before := d.count
	if d.decode(v, into, f); d.count > before && isLeaf(bare(f.typ)) {
		into.SetZero()
		if def := f.defaultAt(v); def != nil {
			d.decode(def, into, f)
		}
	}
}

// once refuses entry i of a map if an earlier one has its key.
func (d *decoder) once(v *value, i int) bool {
	first := v.index(strings.TrimSpace(v.keys[i].text))
	if first < i {
		d.reject(v.keys[i], fmt.Sprintf(" has the key %s twice, first on line %d", quote(v.keys[i].text), v.keys[first].line), "keep one, or merge the two")
	}
	return first >= i
}

var decimals = pattern(`^\d+ ?[%\pL/]*$`)

// unknownKey refuses entry i of a map, and knows the slips that YAML reads as keys.
func (d *decoder) unknownKey(v *value, i int, known []string) {
	key := v.keys[i]
	cause := fmt.Sprintf("%s has no key %s", d.key(), quote(key.text))
	switch {
	case v.items[i].blank() && i > 0 && decimals().MatchString(key.text):
		number := shorten(v.items[i-1].text + "," + key.text)
		d.refuse(key, fmt.Sprintf("%s: inside { } the comma of %s separates two entries", d.key(), number),
			"write a decimal point, and no thousands separator")
	case strings.ContainsAny(key.text, ":：="):
		d.refuse(key, cause, "write key: value, with a plain colon and a space after it")
	case len(d.path) > 0 && key.from == v.from && !key.from.flag && findField(fileType, key.text) != nil && !sameWord(key.text, "name"):
		d.refuse(key, cause, "it is a key of the lab itself, so does not belong here; known here: "+strings.Join(known, ", "))
	case len(d.path) == 0 && findField(reflect.TypeFor[topologySpec](), key.text) != nil:
		d.refuse(key, cause, "indent it under topology")
	default:
		d.unknown(key, cause, key.text, known)
	}
}
