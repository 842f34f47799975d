package spec

import (
	"reflect"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// Complete lists the ways to go on with a --set or --sweep, for the shell.
func Complete(typed string) []string {
	var next []string
	name, values, hasValue := strings.Cut(typed, "=")
	if !hasValue {
		name = typed[:max(strings.LastIndex(typed, "."), 0)]
	}
	last := step{typ: fileType, field: &field{}}
	if name != "" {
		k, ok := parseKey(&syntax.Value{From: &syntax.Source{}, Text: name}, &syntax.Findings{})
		if !ok {
			return nil
		}
		last = k.last()
	}
	t, stem := bare(last.typ), typed[:strings.LastIndex(typed, ".")+1]
	switch {
	case hasValue:
		stem, next = name+"="+values[:strings.LastIndex(values, ",")+1], slices.Clone(last.field.oneOf)
		if t == schemeType {
			next = slices.Clone(families[last.field.role].names())
		}
	case isLeaf(t):
	case t.Kind() == reflect.Slice:
		next = []string{"0."}
	case t.Kind() == reflect.Struct:
		for _, f := range fieldsOf(t) {
			if isLeaf(bare(f.typ)) {
				next = append(next, f.key+"=")
			} else {
				next = append(next, f.key+".")
			}
		}
	}
	for i := range next {
		next[i] = stem + next[i]
	}
	return slices.DeleteFunc(next, func(s string) bool { return !strings.HasPrefix(s, typed) })
}
