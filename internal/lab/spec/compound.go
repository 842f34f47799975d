package spec

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// Capacity is a cache's size, in one of three units.
type Capacity struct {
	Place
	Chunks int
	Bytes  int64
	Share  float64
}

func (c *Capacity) decode(d *decoder, v *syntax.Value, f *field) {
	if !d.single(v, f) {
		return
	}
	c.Src = v
	switch typed := strings.TrimSpace(v.Text); {
	case strings.HasSuffix(typed, "%") || strings.HasSuffix(typed, "％"):
		c.Share = decodeInto[fraction](d, v, &field{min: "0%", max: "100%"}).Value
	case strings.HasSuffix(strings.ToLower(typed), "chunks"):
		c.decode(d, v.NewScalar(typed[:len(typed)-len("chunks")]), f)
	case strings.HasSuffix(strings.ToLower(typed), "b") || strings.Contains(strings.ToLower(typed), "byte"):
		c.Bytes = decodeInto[size](d, v, &field{min: "0B", max: "1000TB"}).Value
	case strings.TrimRightFunc(typed, unicode.IsLetter) != typed:
		d.reject(v, " is "+syntax.Quote(typed), "write chunks as 1000, bytes as 100MB, or a share of all chunks as 1%")
	default:
		c.Chunks = decodeInto[count](d, v, &field{min: "0", max: strconv.Itoa(MaxCacheChunks)}).Value
	}
}

// spread is one size, or {min, max}.
type spread[T int | int64, K units[T]] struct {
	Place
	Min, Max T
}

type (
	chunkRange = spread[int, countUnits]
	byteRange  = spread[int64, byteUnits]
)

func (*spread[T, K]) open(v *syntax.Value, _ string, _ *field) *syntax.Value {
	switch {
	case v.Form == syntax.Map:
		return v
	case v.Blank():
		return v.NewMap()
	}
	return v.NewMap().With("min", v).With("max", v)
}

func (s *spread[T, K]) decode(d *decoder, v *syntax.Value, f *field) {
	s.Src = v
	if v.Form != syntax.Map {
		s.Min = decodeInto[quantity[T, K]](d, v, f).Value
		s.Max = s.Min
		return
	}
	before, bounds := d.Count, map[string]*T{"min": &s.Min, "max": &s.Max}
	for i, key := range v.Keys {
		if bound := bounds[strings.ToLower(key.Text)]; bound == nil {
			d.unknownKey(v, i, []string{"min", "max"})
		} else if d.once(v, i) {
			d.under(key.Text, func() { *bound = decodeInto[quantity[T, K]](d, v.Items[i], f).Value })
		}
	}
	if d.Count == before && (len(v.Keys) != 2 || s.Min > s.Max) {
		d.reject(v, " is no range", "give both min and max, with min no greater than max")
	}
}

// objectSet is how many objects, or which.
type objectSet struct {
	Place
	Count int
	List  []int
}

func (s *objectSet) decode(d *decoder, v *syntax.Value, f *field) {
	s.Src = v
	if v.Form != syntax.List {
		s.Count = decodeInto[count](d, v, f).Value
		return
	}
	for _, n := range decodeInto[[]count](d, v, &field{min: "0"}) {
		s.List = append(s.List, n.Value)
	}
	if s.List == nil {
		d.reject(v, " lists no object", "give a count, or objects' numbers")
	}
}

// rateMap gives consumers their own rates. Of two entries for one, the later holds.
type rateMap []ownRate

type ownRate struct {
	Nodes Selection
	Rate  float64
}

func (*rateMap) open(v *syntax.Value, _ string, _ *field) *syntax.Value {
	if v.Form != syntax.Map {
		return v.NewMap()
	}
	return v
}

func (m *rateMap) decode(d *decoder, v *syntax.Value, f *field) {
	if v.Form != syntax.Map && !v.Empty() {
		d.reject(v, " is "+v.Described()+", not a map", `write {r4: 50, "edge*": 5}`)
		return
	}
	seen := map[string]bool{}
	for i, key := range v.Keys {
		if seen[key.Text] {
			d.reject(key, fmt.Sprintf(" has %s twice", syntax.Quote(key.Text)), "keep one")
		}
		seen[key.Text] = true
		d.under(syntax.Shorten(key.Text), func() {
			*m = append(*m, ownRate{decodeInto[Selection](d, key, f), decodeInto[Number](d, v.Items[i], f).Value})
		})
	}
}
