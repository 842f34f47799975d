package syntax

import (
	"path/filepath"
	"slices"
	"strings"
)

// Value is a piece of a lab as it was typed. It is never changed once made, so
// that the runs of a sweep share all that they do not set.
type Value struct {
	Form   form
	Quoted bool
	Line   int32
	From   *Source
	Text   string
	Keys   []*Value // of a map, one for each item
	Items  []*Value
}

type form uint8

// The forms of a value.
const (
	Scalar form = iota
	List
	Map
)

// Source is the file or flag that a value came from.
type Source struct {
	Name string
	Dir  string // what its paths are relative to
	Flag bool
}

// NewScalar makes a value that takes its place from v.
func (v *Value) NewScalar(text string) *Value { return &Value{From: v.From, Line: v.Line, Text: text} }

// NewList makes a list that takes its place from v.
func (v *Value) NewList(items ...*Value) *Value {
	return &Value{From: v.From, Line: v.Line, Form: List, Items: items}
}

// NewMap makes an empty map that takes its place from v.
func (v *Value) NewMap() *Value { return &Value{From: v.From, Line: v.Line, Form: Map} }

// Blank reports whether nothing at all was typed.
func (v *Value) Blank() bool { return v.Form == Scalar && v.Text == "" && !v.Quoted }

// Empty reports whether v stands for a map or list with nothing in it.
func (v *Value) Empty() bool {
	return v.Blank() || v.Form == Scalar && !v.Quoted && (v.Text == "~" || strings.EqualFold(v.Text, "null"))
}

// Index returns the place of a map's key, in any letter case, or -1.
func (v *Value) Index(key string) int {
	return slices.IndexFunc(v.Keys, func(k *Value) bool { return SameWord(k.Text, key) })
}

// Get returns what a map holds under key, in any letter case, or nil.
func (v *Value) Get(key string) *Value {
	if v == nil {
		return nil
	}
	if i := v.Index(key); i >= 0 {
		return v.Items[i]
	}
	return nil
}

// With returns a copy of a map that holds item under key.
func (v *Value) With(key string, item *Value) *Value {
	return v.WithAt(v.Index(key), item.NewScalar(key), item)
}

// WithAt replaces entry i of a map, or with a negative i adds one.
func (v *Value) WithAt(i int, key, item *Value) *Value {
	c := *v
	if i < 0 {
		c.Keys, c.Items = append(slices.Clip(v.Keys), key), append(slices.Clip(v.Items), item)
		return &c
	}
	c.Items = slices.Clone(v.Items)
	c.Items[i] = item
	return &c
}

// Without returns a copy of a map that lacks key.
func (v *Value) Without(key string) *Value {
	i := v.Index(key)
	if i < 0 {
		return v
	}
	c := *v
	c.Keys, c.Items = slices.Delete(slices.Clone(v.Keys), i, i+1), slices.Delete(slices.Clone(v.Items), i, i+1)
	return &c
}

// Add extends a map that is still being made.
func (v *Value) Add(key string, item *Value) {
	v.Keys, v.Items = append(v.Keys, v.NewScalar(key)), append(v.Items, item)
}

// Described names a value in a message.
func (v *Value) Described() string {
	switch v.Form {
	case List:
		return "a list"
	case Map:
		return "a map"
	}
	return Quote(v.Text)
}

// SameWord compares keys and keywords, which unlike names may be in any letter case.
func SameWord(a, b string) bool { return strings.EqualFold(strings.TrimSpace(a), b) }

// Path reads the value as a path, relative to the file that it stands in.
func (v *Value) Path() string {
	if filepath.IsAbs(v.Text) {
		return v.Text
	}
	return filepath.Join(v.From.Dir, filepath.FromSlash(v.Text))
}
