package lab

import (
	"slices"
	"strings"
)

// selection picks nodes: a rule, a name or glob, a list of those, or a map.
type selection struct {
	place
	words []text
	auto  bool
	draw  *drawSpec
}

type drawSpec struct {
	Random count   `key:"random" min:"1" max:"500000" rival:"degree" doc:"this many nodes, drawn at random"`
	Degree keyword `key:"degree" of:"highest lowest" doc:"the nodes with the most or the fewest links; of equals, the first"`
	Count  count   `key:"count" min:"1" max:"500000" doc:"how many by degree; 1 by default"`
	Among  []text  `key:"among" doc:"the names, globs or rule to choose among; by default all"`
	Seed   seed    `key:"seed" doc:"seeds the draw; 1 by default, so that repeats keep the nodes"`
}

var rules = []string{"all", "leaves", "root"}

func (*selection) open(v *value, name string, _ *field) *value {
	switch {
	case name != "" && strings.Trim(name, "0123456789") == "":
		if v.form == mapForm || v.blank() || v.form == scalarForm && (sameWord(v.text, "auto") || slices.Contains(rules, v.text)) {
			return v.list()
		}
		if v.form == scalarForm {
			return v.list(v)
		}
	case v.form != mapForm:
		return v.mapping()
	}
	return v
}

func (s *selection) decode(d *decoder, v *value, f *field) {
	s.at = v
	switch {
	case v.form == mapForm:
		before := d.count
		s.draw = decodeInto[*drawSpec](d, v, f)
		if d.count == before && !d.full() && !s.draw.valid() {
			d.reject(v, " is no rule", "write {random: 3}, {random: 3, seed: 2} or {degree: highest, count: 2}")
		}
	case v.blank() || v.form == listForm && len(v.items) == 0:
		d.reject(v, " names no node", "write all, leaves, root, or a list of names and globs")
	case v.form == listForm:
		s.words = decodeInto[[]text](d, v, f)
	default:
		s.words, s.auto = []text{decodeInto[text](d, v, f)}, f.word != "" && sameWord(v.text, f.word)
	}
}

func (s *drawSpec) valid() bool {
	return s.Random.given() && !s.Count.given() || s.Degree.given() && !s.Seed.given()
}
