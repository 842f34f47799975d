package spec

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// What a run takes where the lab does not say, and nothing else decides.
const (
	UsualDuration = 20 * time.Second
	UsualWarmup   = 10 * time.Second
)

// Resolved returns the lab as YAML, with the defaults written out and the given entries under files.
// An open duration is not written out, since it depends on the runtime.
func (c *Combinations) Resolved(kept []*syntax.Value, openDuration bool) []byte {
	root := filler{swept: append([]string{}, c.Swept()...)}.fill(c.base, fileType, &field{}, "").Without("files")
	if run := root.Get("run"); run.Form == syntax.Map && root.Get("trace") == nil && !c.touches("trace") {
		if run.Get("duration") == nil && !openDuration {
			run = run.With("duration", run.NewScalar(unit.FormatDuration(UsualDuration)))
		}
		if run.Get("warmup") == nil && !c.touches("run", "events", "mobility") {
			warmup := "auto"
			if events := root.Get("events"); events != nil && len(AsList(events).Items) > 0 || root.Get("mobility") != nil && !root.Get("mobility").Blank() {
				warmup = unit.FormatDuration(UsualWarmup)
			}
			run = run.With("warmup", run.NewScalar(warmup))
		}
		root = root.With("run", run)
	}
	axes := slices.Clone(c.sweep)
	if c.seeds != nil {
		axes = append(axes, *c.seeds)
	}
	if len(axes) > 0 {
		m := root.NewMap()
		for _, a := range axes {
			m.Add(a.name, a.given)
		}
		root = root.With("sweep", m)
	}
	if kept != nil {
		root = root.With("files", root.NewList(kept...))
	}
	var out strings.Builder
	syntax.WriteMap(&out, ordered(root, fileType, &field{}), "", "")
	for _, line := range c.sweep.sweptDefaults() {
		out.WriteString("# " + line + "\n")
	}
	return []byte(out.String())
}

// sweptDefaults spells out the swept schemes, whose values must stay as they are to name their runs.
func (s sweep) sweptDefaults() (lines []string) {
	for _, a := range s {
		for i, k := range a.keys {
			if bare(k.last().typ) != schemeType {
				continue
			}
			for _, row := range a.rows {
				if full := complete(row[i], k.last().field); full != row[i] {
					lines = append(lines, fmt.Sprintf("With its defaults, %s is %s", syntax.Flow(row[i]), syntax.Flow(full)))
				}
			}
		}
	}
	return lines
}

// ordered puts keys in the order and spelling of the lab's types, and drops the x- keys.
func ordered(v *syntax.Value, t reflect.Type, f *field) *syntax.Value {
	switch t = bare(t); {
	case t == schemeType && v.Get(families[f.role].chooser) != nil:
		chooser := families[f.role].chooser
		m, rest := v.NewMap().With(chooser, v.Get(chooser)), v.Without(chooser)
		m.Keys, m.Items = append(m.Keys, rest.Keys...), append(m.Items, rest.Items...)
		return m
	case t == reflect.TypeFor[Text]() || t == reflect.TypeFor[Selection]() && v.Form == syntax.Scalar:
		name := *v // so that other programs, too, read 007 and NO as text
		name.Quoted = !v.Blank()
		return &name
	case t == reflect.TypeFor[Selection]() && v.Form == syntax.List:
		return ordered(v, reflect.TypeFor[[]Text](), f)
	case isLeaf(t):
		return v
	case t.Kind() == reflect.Slice && v.Form == syntax.List:
		list := v.NewList()
		for _, item := range v.Items {
			list.Items = append(list.Items, ordered(item, t.Elem(), f))
		}
		return list
	case t.Kind() == reflect.Struct && v.Form == syntax.Map:
		m := v.NewMap()
		for _, f := range fieldsOf(t) {
			if item := v.Get(f.key); item != nil {
				m.Add(f.key, ordered(item, f.typ, f))
			}
		}
		return m
	}
	return v
}

// touches reports whether the sweep varies anything under one of the lab's top keys.
func (c *Combinations) touches(keys ...string) bool {
	return slices.ContainsFunc(keys, filler{swept: c.Swept()}.touches)
}
