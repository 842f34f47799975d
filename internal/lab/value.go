package lab

import (
	"slices"
	"strings"
)

// value is a piece of a lab as it was typed. It is never changed once made, so
// that the runs of a sweep share all that they do not set.
type value struct {
	form   form
	quoted bool
	line   int32
	from   *source
	text   string
	keys   []*value // of a map, one for each item
	items  []*value
}

type form uint8

const (
	scalarForm form = iota
	listForm
	mapForm
)

// source is the file or flag that a value came from.
type source struct {
	name string
	dir  string // what its paths are relative to
	flag bool
}

// scalar, list and mapping make values that take their place from v.
func (v *value) scalar(text string) *value { return &value{from: v.from, line: v.line, text: text} }

func (v *value) list(items ...*value) *value {
	return &value{from: v.from, line: v.line, form: listForm, items: items}
}

func (v *value) mapping() *value { return &value{from: v.from, line: v.line, form: mapForm} }

// blank reports whether nothing at all was typed.
func (v *value) blank() bool { return v.form == scalarForm && v.text == "" && !v.quoted }

// empty reports whether v stands for a map or list with nothing in it.
func (v *value) empty() bool {
	return v.blank() || v.form == scalarForm && !v.quoted && (v.text == "~" || strings.EqualFold(v.text, "null"))
}

func (v *value) index(key string) int {
	return slices.IndexFunc(v.keys, func(k *value) bool { return sameWord(k.text, key) })
}

// get returns what a map holds under key, in any letter case, or nil.
func (v *value) get(key string) *value {
	if v == nil {
		return nil
	}
	if i := v.index(key); i >= 0 {
		return v.items[i]
	}
	return nil
}

// with returns a copy of a map that holds item under key.
func (v *value) with(key string, item *value) *value {
	return v.withAt(v.index(key), item.scalar(key), item)
}

// withAt replaces entry i of a map, or with a negative i adds one.
func (v *value) withAt(i int, key, item *value) *value {
	c := *v
	if i < 0 {
		c.keys, c.items = append(slices.Clip(v.keys), key), append(slices.Clip(v.items), item)
		return &c
	}
	c.items = slices.Clone(v.items)
	c.items[i] = item
	return &c
}

// without returns a copy of a map that lacks key.
func (v *value) without(key string) *value {
	i := v.index(key)
	if i < 0 {
		return v
	}
	c := *v
	c.keys, c.items = slices.Delete(slices.Clone(v.keys), i, i+1), slices.Delete(slices.Clone(v.items), i, i+1)
	return &c
}

// add extends a map that is still being made.
func (v *value) add(key string, item *value) {
	v.keys, v.items = append(v.keys, v.scalar(key)), append(v.items, item)
}

// described names a value in a message.
func (v *value) described() string {
	switch v.form {
	case listForm:
		return "a list"
	case mapForm:
		return "a map"
	}
	return quote(v.text)
}

// sameWord compares keys and keywords, which unlike names may be in any letter case.
func sameWord(a, b string) bool { return strings.EqualFold(strings.TrimSpace(a), b) }
