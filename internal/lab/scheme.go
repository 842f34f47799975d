package lab

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/schemes"
	"github.com/ndnlab/ndnlab/internal/unit"
	"github.com/ndnlab/ndnlab/node"
)

// scheme is a name, or a map of a name and parameters. The field's role says from which family.
type scheme struct {
	place
	*node.Scheme // nil for auto
	params       node.Params
	weights      []float64 // of a sharing
}

func (*scheme) open(v *value, _ string, f *field) *value {
	fam := families[f.role]
	m := v
	switch {
	case v.blank():
		m = v.mapping()
	case v.form != mapForm:
		return v.mapping().with(fam.chooser, v)
	}
	if fam.implied != "" && m.get(fam.chooser) == nil {
		return m.with(fam.chooser, v.scalar(fam.implied))
	}
	return m
}

// rechoose names another scheme. The old one's parameters go with it, but for
// those that mean the same throughout the family.
func rechoose(v, to *value, f *field) *value {
	fam := families[f.role]
	if name := v.get(fam.chooser); name != nil {
		was, _ := fam.lookup(name.text)
		now, _ := fam.lookup(to.text)
		for _, key := range fam.keys(was) {
			if was.Name != now.Name && (!fam.alike || !slices.Contains(fam.keys(now), key)) {
				v = v.without(key)
			}
		}
	}
	return v.with(fam.chooser, to)
}

// complete writes out the parameters that a scheme leaves at their defaults.
func complete(v *value, f *field) *value {
	fam, m := families[f.role], new(scheme).open(v, "", f)
	name := m.get(fam.chooser)
	if name == nil {
		return v
	}
	known, _ := fam.lookup(name.text)
	for _, p := range known.Params {
		if m.get(p.Name) == nil {
			m = m.with(p.Name, v.scalar(paramText(p, p.Default)))
			v = m
		}
	}
	return v
}

func (s *scheme) decode(d *decoder, given *value, f *field) {
	fam, v := families[f.role], s.open(given, "", f)
	name := v.get(fam.chooser)
	switch {
	case name == nil:
		for i, key := range v.keys {
			if v.items[i].blank() || sameWord(key.text, "name") || sameWord(key.text, "kind") || sameWord(key.text, "type") {
				d.unknownKey(v, i, []string{fam.chooser})
				return
			}
		}
		d.reject(given, " has no "+fam.chooser, fmt.Sprintf("write {%s: ..., parameter: ...}; known: %s", fam.chooser, strings.Join(fam.names(), ", ")))
		return
	case name.form != scalarForm:
		d.reject(given, " takes one "+f.role+", not "+name.described(), "to compare several, list them under sweep")
		return
	}
	s.at = given
	if f.word != "" && sameWord(name.text, f.word) && len(v.keys) == 1 {
		return
	}
	known, ok := fam.lookup(name.text)
	if !ok {
		refuseScheme(d, name, f)
		return
	}
	s.Scheme, s.params = &known, schemes.Defaults(known)
	for i, key := range v.keys {
		p := slices.IndexFunc(known.Params, func(p node.Param) bool { return sameWord(key.text, p.Name) })
		switch {
		case d.full():
			return
		case !d.once(v, i), sameWord(key.text, fam.chooser):
		case p >= 0:
			d.under(known.Params[p].Name, func() { s.params[known.Params[p].Name] = decodeParam(d, v.items[i], known.Params[p]) })
		case sameWord(key.text, weightsField.key) && fam.weighs(known):
			d.under(weightsField.key, func() {
				s.weights = []float64{}
				for _, w := range decodeInto[[]number](d, v.items[i], weightsField) {
					s.weights = append(s.weights, w.v)
				}
			})
		case v.items[i].blank():
			d.unknownKey(v, i, fam.keys(known))
		default:
			d.unknown(key, fmt.Sprintf("%s: %s has no parameter %s", d.key(), known.Name, quote(key.text)), key.text, fam.keys(known))
		}
	}
}

func refuseScheme(d *decoder, name *value, f *field) {
	if f.word != "" && sameWord(name.text, f.word) {
		d.reject(name, " is "+f.word+", which has no parameters", "name the "+f.role+" too")
		return
	}
	cause, known := fmt.Sprintf("%s: unknown %s %s", d.key(), f.role, quote(name.text)), families[f.role].names()
	for _, role := range slices.Sorted(maps.Keys(families)) {
		if _, ok := families[role].lookup(name.text); ok {
			d.refuse(name, cause, fmt.Sprintf("it is a %s, so goes under that key (known here: %s)", role, strings.Join(known, ", ")))
			return
		}
	}
	d.unknown(name, cause, name.text, known)
}

func decodeParam(d *decoder, v *value, p node.Param) float64 {
	f := paramField(p)
	switch p.Kind {
	case node.Integer:
		return float64(decodeInto[count](d, v, f).v)
	case node.Seconds:
		return decodeInto[duration](d, v, f).v.Seconds()
	}
	return decodeInto[number](d, v, f).v
}

func paramField(p node.Param) *field {
	f := &field{key: p.Name, doc: p.Doc, def: paramText(p, p.Default)}
	// A bound too wide for the parameter's type bounds nothing.
	widest := map[node.Kind]float64{node.Number: math.MaxFloat64, node.Integer: 1 << 53, node.Seconds: 9e9}[p.Kind]
	if p.Min > -widest {
		f.min = paramText(p, p.Min)
	}
	if p.Max < widest {
		f.max = paramText(p, p.Max)
	}
	return f
}

func paramText(p node.Param, v float64) string {
	if p.Kind == node.Seconds {
		return unit.FormatDuration(time.Duration(math.Round(v * float64(time.Second))))
	}
	return unit.FormatNumber(v)
}
