package reproduce

import (
	"math"
	"slices"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
)

// madeUp returns a placement's runs: for each seed, one run for each number of hops.
func madeUp(placement string, bySeed ...[]float64) (all runs) {
	for seed, points := range bySeed {
		for _, hops := range points {
			all = append(all, &result.Run{Seed: uint64(seed), Params: result.Params{keyPlacement: placement}, Metrics: result.Metrics{MeanHops: hops}})
		}
	}
	return all
}

func TestAGainIsPairedAndARepeatCountsOnce(t *testing.T) {
	all := slices.Concat(
		madeUp("lce", []float64{10, 2}, []float64{100, 20}, []float64{4, 4}),
		madeUp("hot", []float64{9, 1.8}, []float64{90, 14}, []float64{2.8, 2.8}),
	)
	// The repeats gain 10, 20 and 30%; Student's t for two degrees of freedom is 4.3027.
	c := beats("hot", "lce", fewerHops, gainOf(21)).on(all)
	if c.Repeats != 3 || math.Abs(c.Measured-20) > 1e-9 || math.Abs(c.High-20-43.027/math.Sqrt(3)) > 1e-3 || c.Verdict != Fails || c.Settled {
		t.Errorf("%+v", c)
	}
}

func TestALeadIsOverTheBestRival(t *testing.T) {
	same := func(placement string, hops float64) runs { return madeUp(placement, []float64{hops}, []float64{hops}) }
	all := slices.Concat(same("lce", 10), same("cl4m", 5), same("hot", 8), same("hotrr", 6))
	for placement, want := range map[string]float64{"hotrr": -20, "cl4m": 100. / 6} {
		if c := leads(placement, fewerHops).on(all); math.Abs(c.Measured-want) > 1e-9 || (c.Verdict == Holds) != (want > 0) {
			t.Errorf("%+v", c)
		}
	}
}

func TestAClaimWithoutAnIntervalIsAnError(t *testing.T) {
	hot := madeUp("hot", []float64{1}, []float64{2})
	for why, all := range map[string]runs{
		"no rival":      hot,
		"a run missing": slices.Concat(hot, madeUp("lce", []float64{3})),
		"one repeat":    slices.Concat(hot[:1], madeUp("lce", []float64{3})),
		"a base of 0":   slices.Concat(hot, madeUp("lce", []float64{0}, []float64{3})),
	} {
		for _, test := range []test{beats("hot", "lce", fewerHops, better), leads("hot", fewerHops)} {
			var r Report
			if r.claim("1", all, test); r.check() == nil {
				t.Errorf("%s: %+v", why, r.Claims[0])
			}
		}
	}
}

func TestNoFigureIsMinusZero(t *testing.T) {
	for mean, want := range map[float64]string{-0.04: "0.0 ± 0.9%", -0.06: "-0.1 ± 0.9%"} {
		if got := interval(mean, 0.9, "%"); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}
