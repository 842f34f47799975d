package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestMean(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   Estimate
	}{
		{nil, Estimate{}},
		{[]float64{7}, Estimate{1, 7, 0}},
		{[]float64{0, 2}, Estimate{2, 1, 12.7062}},                              // t(1) × 1
		{[]float64{1, 2, 3, 4, 5}, Estimate{5, 3, 2.776445 * math.Sqrt(2.5/5)}}, // t(4)
	} {
		if got := Mean(c.values); got.N != c.want.N || got.Mean != c.want.Mean || math.Abs(got.CI95-c.want.CI95) > 1e-4 {
			t.Errorf("Mean(%v) = %v, want %v", c.values, got, c.want)
		}
	}
	if got := Mean([]float64{0.1, 0.1, 0.1}); got != (Estimate{3, 0.1, 0}) {
		t.Errorf("equal values give %v", got)
	}
}

func TestIntervalCoversTheMean(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const trials = 4000
	covered := 0
	for range trials {
		if e := Mean([]float64{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}); e.Low() < 0 && e.High() > 0 {
			covered++
		}
	}
	if share := float64(covered) / trials; math.Abs(share-0.95) > 0.012 {
		t.Errorf("the interval held the true mean %.3f of the time", share)
	}
}

func TestPairingCancelsWhatSeedsShare(t *testing.T) {
	if d := Paired([]float64{11, 21.1, 30.9}, []float64{10, 20, 30}); !d.Significant() || math.Abs(d.Mean-1) > 1e-9 || d.CI95 > 0.3 {
		t.Errorf("got %v", d)
	}
	if d := Paired([]float64{5}, []float64{1}); d.Significant() {
		t.Error("one pair is significant")
	}
}

func TestFindDrift(t *testing.T) {
	steady := func(p float64) func(float64) float64 { return func(float64) float64 { return p } }
	for _, c := range []struct {
		name                      string
		rows, trials, group, told int64
		ratio                     func(at float64) float64
		least, most               int // alarms in 1,000 series
	}{
		{"steady", 20, 160, 1, 1, steady(0.3), 0, 0},
		{"sparse", 200, 2, 1, 1, steady(0.3), 0, 0},
		{"rare", 20, 50, 1, 1, steady(0.005), 0, 0},
		{"two rows", 2, 500, 1, 1, steady(0.5), 0, 0},
		{"known groups", 20, 20, 50, 50, steady(0.3), 0, 0},
		{"unknown groups", 48, 20, 50, 1, steady(0.3), 0, 5},
		{"too small to matter", 20, 1e6, 1, 1, func(at float64) float64 { return 0.3 + 0.01*at }, 0, 0},
		{"rising", 20, 1000, 1, 1, func(at float64) float64 { return 0.3 + 0.08*at }, 850, 1000},
		{"falling", 20, 1000, 1, 1, func(at float64) float64 { return 0.4 - 0.08*at }, 850, 1000},
		{"steep start", 20, 160, 1, 1, func(at float64) float64 { return 0.4 * (1 - math.Exp(-15*at)) }, 950, 1000},
	} {
		source := rand.NewPCG(3, 4)
		alarms := 0
		for range 1000 {
			series := make([]Count, c.rows)
			for i := range series {
				hits := distuv.Binomial{N: float64(c.trials), P: c.ratio((float64(i) + 0.5) / float64(c.rows)), Src: source}.Rand()
				series[i] = Count{int64(hits) * c.group, c.trials * c.group}
			}
			if _, found := FindDrift(series, float64(c.told), 0.005); found {
				alarms++
			}
		}
		if alarms < c.least || alarms > c.most {
			t.Errorf("%s: %d alarms, want %d to %d", c.name, alarms, c.least, c.most)
		}
	}
}
