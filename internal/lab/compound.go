package lab

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// capacity is a cache's size, in one of three units.
type capacity struct {
	place
	chunks int
	bytes  int64
	share  float64
}

func (c *capacity) decode(d *decoder, v *value, f *field) {
	if !d.single(v, f) {
		return
	}
	c.at = v
	switch typed := strings.TrimSpace(v.text); {
	case strings.HasSuffix(typed, "%") || strings.HasSuffix(typed, "％"):
		c.share = decodeInto[fraction](d, v, &field{min: "0%", max: "100%"}).v
	case strings.HasSuffix(strings.ToLower(typed), "chunks"):
		c.decode(d, v.scalar(typed[:len(typed)-len("chunks")]), f)
	case strings.HasSuffix(strings.ToLower(typed), "b") || strings.Contains(strings.ToLower(typed), "byte"):
		c.bytes = decodeInto[size](d, v, &field{min: "0B", max: "1TB"}).v
	case strings.TrimRightFunc(typed, unicode.IsLetter) != typed:
		d.reject(v, " is "+quote(typed), "write chunks as 1000, bytes as 100MB, or a share of all chunks as 1%")
	default:
		c.chunks = decodeInto[count](d, v, &field{min: "0", max: strconv.Itoa(maxCacheChunks)}).v
	}
}

// spread is one size, or {min, max}.
type spread[T int | int64, K units[T]] struct {
	place
	min, max T
}

type (
	chunkRange = spread[int, countUnits]
	byteRange  = spread[int64, byteUnits]
)

func (*spread[T, K]) open(v *value, _ string, _ *field) *value {
	switch {
	case v.form == mapForm:
		return v
	case v.blank():
		return v.mapping()
	}
	return v.mapping().with("min", v).with("max", v)
}

func (s *spread[T, K]) decode(d *decoder, v *value, f *field) {
	s.at = v
	if v.form != mapForm {
		s.min = decodeInto[quantity[T, K]](d, v, f).v
		s.max = s.min
		return
	}
	before, bounds := d.count, map[string]*T{"min": &s.min, "max": &s.max}
	for i, key := range v.keys {
		if bound := bounds[strings.ToLower(key.text)]; bound == nil {
			d.unknownKey(v, i, []string{"min", "max"})
		} else if d.once(v, i) {
			d.under(key.text, func() { *bound = decodeInto[quantity[T, K]](d, v.items[i], f).v })
		}
	}
	if d.count == before && (len(v.keys) != 2 || s.min > s.max) {
		d.reject(v, " is no range", "give both min and max, with min no greater than max")
	}
}

// objectSet is how many objects, or which.
type objectSet struct {
	place
	count int
	list  []int
}

func (s *objectSet) decode(d *decoder, v *value, f *field) {
	s.at = v
	if v.form != listForm {
		s.count = decodeInto[count](d, v, f).v
		return
	}
	for _, n := range decodeInto[[]count](d, v, &field{min: "0"}) {
		s.list = append(s.list, n.v)
	}
	if s.list == nil {
		d.reject(v, " lists no object", "give a count, or objects' numbers")
	}
}

// rateMap gives consumers their own rates. Of two entries for one, the later holds.
type rateMap []ownRate

type ownRate struct {
	nodes selection
	rate  float64
}

func (*rateMap) open(v *value, _ string, _ *field) *value {
	if v.form != mapForm {
		return v.mapping()
	}
	return v
}

func (m *rateMap) decode(d *decoder, v *value, f *field) {
	if v.form != mapForm && !v.empty() {
		d.reject(v, " is "+v.described()+", not a map", `write {r4: 50, "edge*": 5}`)
		return
	}
	seen := map[string]bool{}
	for i, key := range v.keys {
		if seen[key.text] {
			d.reject(key, fmt.Sprintf(" has %s twice", quote(key.text)), "keep one")
		}
		seen[key.text] = true
		d.under(shorten(key.text), func() {
			*m = append(*m, ownRate{decodeInto[selection](d, key, f), decodeInto[number](d, v.items[i], f).v})
		})
	}
}
