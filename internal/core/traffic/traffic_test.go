package traffic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node/ndn"
)

func mustName(t *testing.T, uri string) ndn.Name {
	n, err := ndn.ParseName(uri)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// fits is Pearson's test at the 0.1% level.
func fits(observed, expected []float64) bool {
	return stat.ChiSquare(observed, expected) < distuv.ChiSquared{K: float64(len(observed) - 1)}.Quantile(0.999)
}

func TestRanksFollowTheirLaw(t *testing.T) {
	const draws = 400000
	for _, l := range []law{{1000, 0.8, 0}, {1000, 0, 0}, {1000, 1, 0}, {10000, 0.7, 0.7}, {50, 2.5, 3}, {1e6, 0.8, 0}, {1e6, 1, 0}, {1e6, 0, 0}, {1e6, 1.2, 50}, {headRanks + 2000, 0.1, 0}} {
		s, rng := newSampler(l), rand.NewPCG(1, 2)
		// Ranks are binned so that each bin expects 2,000 draws, by the plain formula.
		binned := func(alpha float64) (bin []int, expected []float64) {
			sum := 0.0
			for rank := range l.ranks {
				sum += math.Pow(float64(rank+1)+l.q, -alpha)
			}
			expected = []float64{0}
			for rank := range l.ranks {
				if expected[len(expected)-1] >= 2000 && rank < l.ranks*9/10 {
					expected = append(expected, 0)
				}
				expected[len(expected)-1] += draws * math.Pow(float64(rank+1)+l.q, -alpha) / sum
				bin = append(bin, len(expected)-1)
			}
			return bin, expected
		}
		passes := func(alpha float64) bool {
			bin, expected := binned(alpha)
			observed := make([]float64, len(expected))
			for range draws {
				observed[bin[s.draw(rng)]]++
			}
			return fits(observed, expected)
		}
		if !passes(l.alpha) {
			t.Errorf("%+v: the draws do not fit", l)
		}
		if l.ranks <= 1000 && passes(l.alpha+0.05) {
			t.Errorf("%+v: the draws also fit another law", l)
		}
	}
}

func TestExtremeLawsStayInRange(t *testing.T) {
	for _, l := range []law{{1, 0.8, 0}, {1e9, 500, 0}, {1e9, 0, 0}, {1e9, 3, 1e9}, {headRanks + 1, 1, 0}} {
		s, rng := newSampler(l), rand.NewPCG(1, 2)
		for range 10000 {
			if rank := s.draw(rng); rank < 0 || rank >= l.ranks || l.alpha == 500 && rank != 0 {
				t.Fatalf("%+v drew %d", l, rank)
			}
		}
	}
}

func arrivals(t *testing.T, seed uint64, duration time.Duration, consumers ...plan.Consumer) (all []plan.Arrival) {
	lab := &plan.Lab{Run: plan.Run{Seed: seed, Duration: duration, Catalogs: []plan.Catalog{{Objects: 20, Alpha: 1}}}}
	for id := range consumers {
		lab.Routers = append(lab.Routers, plan.Router{ID: id, Consumers: consumers[id : id+1]})
	}
	for a, err := range Arrivals(lab) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, a)
	}
	return all
}

func TestArrivalsArePoisson(t *testing.T) {
	const rate, seconds = 50, 2000
	all := arrivals(t, 1, seconds*time.Second, plan.Consumer{Phases: []plan.Phase{{Rate: rate}}})
	n := float64(len(all))
	if math.Abs(n-rate*seconds) > 4*math.Sqrt(rate*seconds) {
		t.Errorf("%v arrivals, want about %d", n, rate*seconds)
	}
	gaps, counts := make([]float64, len(all)-1), make([]float64, seconds)
	for i, a := range all[1:] {
		gaps[i] = (a.At - all[i].At).Seconds()
		counts[a.At/time.Second]++
	}
	if r := stat.Correlation(gaps[1:], gaps[:len(gaps)-1], nil); math.Abs(r) > 4/math.Sqrt(n) {
		t.Errorf("successive gaps correlate by %v", r)
	}
	if mean, variance := stat.MeanVariance(counts, nil); math.Abs(variance/mean-1) > 4*math.Sqrt(2.0/seconds) {
		t.Errorf("counts a second have mean %v and variance %v", mean, variance)
	}
	slices.Sort(gaps)
	distance := 0.0
	for i, gap := range gaps {
		distance = max(distance, math.Abs(1-math.Exp(-rate*gap)-float64(i)/n))
	}
	if distance > 1.95/math.Sqrt(n) { // Kolmogorov-Smirnov at 0.1%
		t.Errorf("the gaps are %v from exponential", distance)
	}
}

func TestPhasesSetRateAndRankingAsAddRatesSays(t *testing.T) {
	const span = 1000 * time.Second
	c := plan.Consumer{Ranking: 5, Phases: []plan.Phase{{From: span, Rate: 20}, {From: 2 * span}, {From: 3 * span, Rate: 60, Shift: 7}}}
	var observed [4][20]float64
	for _, a := range arrivals(t, 1, 4*span, c) {
		observed[a.At/span][a.Object]++
	}
	if observed[0] != [20]float64{} || observed[2] != [20]float64{} {
		t.Error("there are arrivals while the rate is 0")
	}
	for _, phase := range []time.Duration{1, 3} {
		expected := make([]float64, 20)
		AddRates(expected, Popularity(&plan.Catalog{Objects: 20, Alpha: 1}), &c, phase*span)
		for i := range expected {
			expected[i] *= span.Seconds()
		}
		if !fits(observed[phase][:], expected) {
			t.Errorf("phase %d: %v, want about %.0f", phase, observed[phase], expected)
		}
	}
}

func TestOnlySeedAndStreamDecideAConsumersRequests(t *testing.T) {
	c := plan.Consumer{Stream: 1, Phases: []plan.Phase{{Rate: 10}}}
	other := c
	other.Stream = 2
	alone := arrivals(t, 1, time.Minute, c)
	together := slices.DeleteFunc(arrivals(t, 1, time.Minute, c, other), func(a plan.Arrival) bool { return a.Router != 0 })
	if !slices.Equal(alone, together) {
		t.Error("a second consumer changed the first")
	}
	if alone[0].At == arrivals(t, 2, time.Minute, c)[0].At || alone[0].At == arrivals(t, 1, time.Minute, other)[0].At {
		t.Error("another seed or stream gave the same requests")
	}
}

func TestShuffleIsAPermutation(t *testing.T) {
	for n := 1; n < 300; n++ {
		seen := make([]bool, n)
		for i := range n {
			seen[shuffle(i, n, uint64(n))] = true
		}
		if slices.Contains(seen, false) {
			t.Fatalf("not for %d objects", n)
		}
	}
}

func TestNames(t *testing.T) {
	c := &plan.Catalog{Prefix: mustName(t, "/v"), Objects: 20, MinBytes: 2500, MaxBytes: 2500, ChunkSize: 1000,
		Origins: []plan.Origin{{Prefix: mustName(t, "/v/a")}, {Prefix: mustName(t, "/v/b")}}}
	if got := ChunkName(c, 17, 2).String(); got != "/v/b/17/seg=2" {
		t.Error(got)
	}
	if object, chunk, ok := ParseName(c, ChunkName(c, 17, 2)); object != 17 || chunk != 2 || !ok {
		t.Error(object, chunk, ok)
	}
	for _, uri := range []string{"/v", "/v/a", "/v/a/17/seg=0", "/v/a/20/seg=0", "/v/a/02/seg=0", "/v/a/2/seg=3", "/v/a/2/0", "/v/a/2/seg=0/x", "/v/a/-2", "/w/a/2", "/v/a/99999999999999999999998"} {
		if _, _, ok := ParseName(c, mustName(t, uri)); ok {
			t.Errorf("%s was accepted", uri)
		}
	}
}
