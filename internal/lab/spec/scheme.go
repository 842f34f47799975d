package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/node"
)

// Choice is a name, or a map of a name and parameters. The field's role says from which family.
type Choice struct {
	Place
	*node.Scheme // nil for auto
	Params       node.Params
	Weights      []float64 // of a sharing
	// Files holds the paths that File parameters name. The planner reads them.
	Files map[string]Text
}

func (*Choice) open(v *syntax.Value, _ string, f *field) *syntax.Value {
	fam := families[f.role]
	m := v
	switch {
	case v.Blank():
		m = v.NewMap()
	case v.Form != syntax.Map:
		return v.NewMap().With(fam.chooser, v)
	}
	if fam.implied != "" && m.Get(fam.chooser) == nil {
		return m.With(fam.chooser, v.NewScalar(fam.implied))
	}
	return m
}

// rechoose names another scheme. The old one's parameters go with it, but for
// those that mean the same throughout the family.
func rechoose(v, to *syntax.Value, f *field) *syntax.Value {
	fam := families[f.role]
	if name := v.Get(fam.chooser); name != nil {
		was, _ := fam.lookup(name.Text)
		now, _ := fam.lookup(to.Text)
		for _, key := range fam.keys(was) {
			if was.Name != now.Name && (!fam.alike || !slices.Contains(fam.keys(now), key)) {
				v = v.Without(key)
			}
		}
	}
	return v.With(fam.chooser, to)
}

// complete writes out the parameters that a scheme leaves at their defaults.
func complete(v *syntax.Value, f *field) *syntax.Value {
	fam, m := families[f.role], new(Choice).open(v, "", f)
	name := m.Get(fam.chooser)
	if name == nil {
		return v
	}
	known, _ := fam.lookup(name.Text)
	for _, p := range known.Params {
		if def := DefaultText(p); m.Get(p.Name) == nil && def != "" {
			value := v.NewScalar(def)
			if p.Kind == node.List {
				value = v.NewList()
				for item := range strings.FieldsSeq(def) {
					value.Items = append(value.Items, v.NewScalar(item))
				}
			}
			m = m.With(p.Name, value)
			v = m
		}
	}
	return v
}

func (s *Choice) decode(d *decoder, given *syntax.Value, f *field) {
	fam, v := families[f.role], s.open(given, "", f)
	name := v.Get(fam.chooser)
	switch {
	case name == nil:
		for i, key := range v.Keys {
			if v.Items[i].Blank() || syntax.SameWord(key.Text, "name") || syntax.SameWord(key.Text, "kind") || syntax.SameWord(key.Text, "type") {
				d.unknownKey(v, i, []string{fam.chooser})
				return
			}
		}
		d.reject(given, " has no "+fam.chooser, fmt.Sprintf("write {%s: ..., parameter: ...}; known: %s", fam.chooser, strings.Join(fam.names(), ", ")))
		return
	case name.Form != syntax.Scalar:
		d.reject(given, " takes one "+f.role+", not "+name.Described(), "to compare several, list them under sweep")
		return
	}
	s.Src = given
	if f.word != "" && syntax.SameWord(name.Text, f.word) && len(v.Keys) == 1 {
		return
	}
	known, ok := fam.lookup(name.Text)
	if !ok {
		refuseScheme(d, name, f)
		return
	}
	s.Scheme, s.Params = &known, schemes.Defaults(known)
	for i, key := range v.Keys {
		p := slices.IndexFunc(known.Params, func(p node.Param) bool { return syntax.SameWord(key.Text, p.Name) })
		switch {
		case d.Full():
			return
		case !d.once(v, i), syntax.SameWord(key.Text, fam.chooser):
		case p >= 0:
			d.under(known.Params[p].Name, func() { s.decodeParam(d, v.Items[i], known.Params[p]) })
		case syntax.SameWord(key.Text, weightsField.key) && fam.weighs(known):
			d.under(weightsField.key, func() {
				s.Weights = []float64{}
				for _, w := range decodeInto[[]Number](d, v.Items[i], weightsField) {
					s.Weights = append(s.Weights, w.Value)
				}
			})
		case v.Items[i].Blank():
			d.unknownKey(v, i, fam.keys(known))
		default:
			d.Unknown(key, fmt.Sprintf("%s: %s has no parameter %s", d.key(), known.Name, syntax.Quote(key.Text)), key.Text, fam.keys(known))
		}
	}
}

func refuseScheme(d *decoder, name *syntax.Value, f *field) {
	if f.word != "" && syntax.SameWord(name.Text, f.word) {
		d.reject(name, " is "+f.word+", which has no parameters", "name the "+f.role+" too")
		return
	}
	cause, known := fmt.Sprintf("%s: unknown %s %s", d.key(), f.role, syntax.Quote(name.Text)), families[f.role].names()
	for _, role := range slices.Sorted(maps.Keys(families)) {
		if _, ok := families[role].lookup(name.Text); ok {
			d.Refuse(name, cause, fmt.Sprintf("it is a %s, so goes under that key (known here: %s)", role, strings.Join(known, ", ")))
			return
		}
	}
	d.Unknown(name, cause, name.Text, known)
}
