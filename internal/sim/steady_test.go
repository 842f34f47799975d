package sim

import (
	"math"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
)

func TestSteady(t *testing.T) {
	const perStep = 10_000
	flat := func(float64) float64 { return 0.4 }
	for name, c := range map[string]struct {
		hits, cached func(step float64) float64
		earliest     time.Duration
		want         bool
	}{
		"flat":             {flat, flat, 0, true},
		"a quick start":    {func(s float64) float64 { return 0.4 * (1 - math.Exp(-s)) }, flat, 0, true},
		"0.005 a doubling": {func(s float64) float64 { return 0.4 + 0.005*math.Log2(s) }, flat, 0, false},
		"an overshoot":     {func(s float64) float64 { return 0.4 + 0.02*math.Exp(-(s-24)*(s-24)/64) }, flat, 0, false},
		"still filling":    {func(s float64) float64 { return s / 1e5 }, func(s float64) float64 { return s }, 0, false},
		"a long window":    {flat, flat, time.Hour, false},
	} {
		course := &course{step: time.Second, sums: make([]meter.Sums, 1), cached: make([]int, 1), chunks: 1, earliest: c.earliest}
		var sums meter.Sums
		for step := 1.0; step <= 64; step++ {
			hits := int64(perStep * c.hits(step))
			sums.Outcomes[meter.Cache] += hits
			sums.Outcomes[meter.Origin] += perStep - hits
			course.add(sums, int(1000*c.cached(step)))
		}
		if course.steady() != c.want {
			t.Errorf("%s: steady is %v", name, !c.want)
		}
	}
}
