package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// axis is a swept key whose values are numbers, all in one unit.
type axis struct {
	key, label string
	values     map[string]float64 // by their text
	log        bool
}

func (a axis) at(g *result.Group) float64 { return a.values[g.Params.Text(a.key)] }

func (a axis) ticks() []float64 { return slices.Compact(slices.Sorted(maps.Values(a.values))) }

// numericAxis finds the key that was asked for, or else the numeric one with the most values.
func (s *sweep) numericAxis() (best axis, ok bool) {
	for _, key := range s.Keys {
		if a, numeric := s.axisOf(key); numeric && len(a.values) > max(len(best.values), 1) && cmp.Or(s.options.X, key) == key {
			best, ok = a, true
		}
	}
	if s.options.XScale != "" {
		best.log = s.options.XScale == "log"
	}
	return best, ok
}

func (s *sweep) axisOf(key string) (axis, bool) {
	if key == resultKey || lastPart(key) == "seed" {
		return axis{}, false
	}
	a := axis{key: key, values: map[string]float64{}}
	var units []string
	var sorted []float64
	for text := range s.labels[key] {
		if text == "" {
			continue
		}
		v, name, ok := quantity(key, text)
		if !ok {
			return axis{}, false
		}
		// Zero needs no unit.
		if v != 0 && !slices.Contains(units, name) {
			units = append(units, name)
		}
		a.values[text], sorted = v, append(sorted, v)
	}
	if len(units) != 1 {
		return axis{}, false
	}
	slices.Sort(sorted)
	n := len(sorted)
	a.log = n > 2 && sorted[0] > 0 && sorted[n-1] >= 10*sorted[0] && sorted[(n-1)/2] < sorted[n-1]/4
	a.label = axisLabel(key, units[0])
	return a, true
}

// quantity splits text such as "2.5ms" into a number and a unit, the same for all of a kind.
func quantity(key, text string) (v float64, name string, ok bool) {
	digits := strings.TrimRightFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	name = strings.TrimSpace(text[len(digits):])
	if bits, err := unit.Bandwidth(text); err == nil && lastPart(key) == "bandwidth" {
		return bits / 1e6, "Mbit/s", true
	}
	if d, err := unit.Duration(text); err == nil && name != "" && name != "M" {
		return float64(d) / float64(time.Millisecond), "ms", true
	}
	if bytes, err := unit.Bytes(text); err == nil && name != "" && name != "B" {
		return float64(bytes) / 1e6, "MB", true
	}
	v, err := strconv.ParseFloat(digits, 64)
	return v, name, err == nil
}

func axisLabel(key, unit string) string {
	for _, known := range []struct{ ending, label, unit string }{
		{"cache.size", "Cache size", "chunks per router"}, {"popularity.alpha", "Zipf exponent α", ""},
		{".rate", "Request rate", "objects/s per consumer"}, {".totalRate", "Request rate", "objects/s"},
		{".objects", "Catalog size", "objects"}, {".chunkSize", "Chunk size", "bytes"},
		{"link.delay", "Link delay", ""}, {"link.loss", "Link loss", ""}, {"link.bandwidth", "Link bandwidth", ""},
	} {
		if strings.HasSuffix(key, known.ending) && !strings.HasPrefix(key, "events.") {
			key, unit = known.label, cmp.Or(unit, known.unit)
		}
	}
	if unit == "" {
		return key
	}
	return key + " (" + unit + ")"
}
