package model

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

// single is one cache before an origin, with requests too far apart to join each other.
const single = `
topology: {generator: {kind: line, nodes: 2}, link: {delay: 10us}}
cache: {size: 100}
catalogs: [{objects: 1000, rate: 100}]
run: {warmup: 100s, duration: 1500s}
`

const tree = "topology.generator={kind: tree, depth: 3, fanout: 2}"

func predict(t *testing.T, name string, set ...string) *Prediction {
	t.Helper()
	p, err := Predict(t.Context(), simtest.Plan(t, single, set...), name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func measure(t *testing.T, set ...string) (hits, hops float64) {
	all := simtest.Run(t, single, set...).Requests.Measured()
	return float64(all.Outcomes[meter.Cache]) / float64(all.Requests()), float64(all.Hops) / float64(all.Requests())
}

func near(t *testing.T, what any, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%v: %.5f, want %.5f ± %v", what, got, want, tolerance)
	}
}

func TestCheMatchesOneSimulatedCache(t *testing.T) {
	for _, set := range [][]string{
		nil,
		{"cache.size=20", "catalogs.0.popularity={alpha: 1.2, q: 3}"},
		{"cache.replacement=fifo"},
		{"cache.replacement=random"},
		{"cache.placement=prob"},
		{"catalogs=[{prefix: /a, rate: 70}, {prefix: /b, objects: 100, chunks: {min: 1, max: 3}, rate: 20}]"},
	} {
		p := predict(t, Auto, set...)
		if p.Model != Che {
			t.Errorf("auto chose %s", p.Model)
		}
		hits, _ := measure(t, set...)
		near(t, set, p.CacheHitRatio, hits, 0.005)
	}
}

func TestExactCases(t *testing.T) {
	near(t, "uniform", predict(t, Che, "catalogs.0.popularity=uniform").CacheHitRatio, 0.1, 1e-9)
	near(t, "all fit", predict(t, Che, "cache.size=1000").CacheHitRatio, 1, 0)
	near(t, "a steep law", predict(t, Auto, tree, "catalogs.0.popularity.alpha=100").CacheHitRatio, 1, 1e-9)
	near(t, "no copies", predict(t, Auto, tree, "cache.placement=none", "catalogs.0.originHops=7").MeanHops, 10, 1e-9)
	near(t, "p = 0", predict(t, Auto, tree, "cache.placement={name: prob, p: 0}").MeanHops, 3, 1e-9)
	near(t, "consumers at the origin", predict(t, Auto, "catalogs.0.consumers=[r1]").OriginHitRatio, 1, 0)
}

// Caches that seldom keep a copy hold nearly independent chunks, as the fixed
// point assumes. It must then be right even where flows cross.
func TestRosensweigOnAMeshWithCrossingFlows(t *testing.T) {
	set := []string{
		"topology.generator={kind: grid, rows: 3, columns: 3}", "cache={size: 30, placement: {name: prob, p: 0.02}, replacement: random}",
		"run={warmup: 1000s, duration: 2000s}", "catalogs=[{origins: [r1, r6, r8], consumers: all, rate: 10, originHops: 2}]",
	}
	p := predict(t, Auto, set...)
	hits, hops := measure(t, set...)
	near(t, p.Model, p.CacheHitRatio, hits, 0.01)
	near(t, p.Model, p.MeanHops, hops, 0.04)
}

func TestRosensweigIsOptimisticOnALine(t *testing.T) {
	set := []string{"topology.generator={kind: line, nodes: 6}", "run.duration=200s"}
	p := predict(t, Rosensweig, set...)
	if hits, _ := measure(t, set...); p.CacheHitRatio < hits+0.1 {
		t.Errorf("predicted %.3f and measured %.3f; the documented error is out of date", p.CacheHitRatio, hits)
	}
	near(t, "the first cache", p.Nodes[5].HitRatio, predict(t, Che).CacheHitRatio, 1e-9)
}

func TestCarofiglioIsTheLimitOfTheFixedPoint(t *testing.T) {
	set := []string{tree, "catalogs.0.objects=20000", "catalogs.0.popularity.alpha=2", "cache.size=50"}
	closed, fixed := predict(t, Carofiglio, set...), predict(t, Rosensweig, set...)
	near(t, "misses at a leaf", closed.Nodes[14].MissRate/fixed.Nodes[14].MissRate, 1, 0.03)
	// The second level, by hand.
	first := func(k float64) float64 { return math.Exp(-math.Pow(50/k/math.Sqrt(math.Pi), 2)) }
	var missed, all float64
	for k := 1.0; k <= 20000; k++ {
		missed += first(k) * math.Pow(first(k), first(k)) / (k * k)
		all += 1 / (k * k)
	}
	near(t, "misses above two leaves", closed.Nodes[6].MissRate, 200*missed/all, 1e-9)
}

func TestEquation4SolvesTheChain(t *testing.T) {
	const x, lambda, mu = 5, 0.7, 3.0
	balance := mat.NewDense(x+1, x+1, nil)
	move := func(from, to int, rate float64) {
		balance.Set(to, from, balance.At(to, from)+rate)
		balance.Set(from, from, balance.At(from, from)-rate)
	}
	for state := range x + 1 {
		move(state, 1, lambda)
		if state > 0 {
			move(state, (state+1)%(x+1), mu)
		}
	}
	balance.SetRow(0, []float64{1, 1, 1, 1, 1, 1})
	var pi mat.VecDense
	if err := pi.SolveVec(balance, mat.NewVecDense(x+1, []float64{1, 0, 0, 0, 0, 0})); err != nil {
		t.Fatal(err)
	}
	near(t, "π0", outside(x, lambda, mu), pi.AtVec(0), 1e-12)
}

func TestMarkovBoundsHoldAtOneCache(t *testing.T) {
	for _, alpha := range []string{"0.5", "0.8", "1.2"} {
		set := []string{"catalogs.0.popularity.alpha=" + alpha, "run.duration=500s"}
		p := predict(t, Markov, set...)
		if hits, _ := measure(t, set...); hits < p.CacheHitRatio || hits > p.Best.CacheHitRatio {
			t.Errorf("alpha %s: measured %.4f, outside %.4f to %.4f", alpha, hits, p.CacheHitRatio, p.Best.CacheHitRatio)
		}
	}
	// With one place the bounds meet, at the chance that a request repeats the last.
	p := predict(t, Markov, "cache.size=1", "catalogs.0.objects=2", "catalogs.0.popularity.alpha=1")
	near(t, "at worst", p.CacheHitRatio, 5.0/9, 1e-12)
	near(t, "at best", p.Best.CacheHitRatio, 5.0/9, 1e-12)
}

func TestSojournExperiment(t *testing.T) {
	e, err := sojournExperiment(t.Context(), 30)
	if err != nil {
		t.Fatal(err)
	}
	for i, l := range e.Lines {
		// What the last router misses costs 100 hops, and the rest from 1 to 10.
		last, hops := l.Misses[9], floats.Sum(l.ObjectHops)
		if hops < 100*last+(50-last) || hops > 100*last+10*(50-last) {
			t.Errorf("%s %s: %.0f hops with %.1f misses at the last router", l.Name, l.Placement, hops, last)
		}
		if lce := e.Lines[i/4*4]; l.Placement != "lce" && floats.Sum(l.Copies) >= floats.Sum(lce.Copies) {
			t.Errorf("%s %s makes no fewer copies than lce", l.Name, l.Placement)
		}
	}
	near(t, "the first router under lce", e.Lines[0].Misses[0], predict(t, Markov, "cache.size=5", "catalogs.0.rate=5").Nodes[1].MissRate, 1e-9)
	for _, b := range e.Bounds {
		if floats.Min(b.MissRate) <= 0 || floats.Min(b.SojournTime) <= 0 {
			t.Errorf("alpha %v, size %d: the bounds cross", b.Alpha, b.Size)
		}
	}
}

func TestRefusals(t *testing.T) {
	const steep = "catalogs.0.popularity.alpha=1.5"
	for _, c := range []struct {
		model, want string
		set         []string
	}{
		{"chee", `did you mean "che"`, nil},
		{Auto, "r2 has lcd", []string{"cache.placement=lcd"}},
		{Auto, "r2 has st-both", []string{"cache.placement=st"}},
		{Auto, "r2 has lfu", []string{"cache.replacement=lfu"}},
		{Auto, "r1 has flood", []string{"forwarding=flood"}},
		{Auto, "the sharing fixed", []string{"cache.sharing=fixed"}},
		{Auto, "loses packets", []string{"topology.link.loss=1%"}},
		{Auto, "changes at 5s", []string{"events=[{at: 5s, shift: 3}]"}},
		{Auto, "pairs", []string{"catalogs.0.objects=100000000"}},
		{Che, "pass 14", []string{tree}},
		{Markov, "r2 has fifo", []string{"cache.replacement=fifo"}},
		{Carofiglio, "alpha above 1", nil},
		{Carofiglio, "one origin", []string{steep, tree, "catalogs.0.origins=[r1, r2]"}},
		{Carofiglio, "passed different caches", []string{steep, tree, "catalogs.0.consumers=all"}},
		{Carofiglio, "passed different caches", []string{steep, tree, "topology.nodes=[{name: r8, cache: {size: 7}}]"}},
		{Carofiglio, "one ranking", []string{steep, "catalogs.0.regions=[{consumers: [r2]}]"}},
	} {
		_, err := Predict(t.Context(), simtest.Plan(t, single, c.set...), c.model)
		if !problem.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %v: got %v, want %q", c.model, c.set, err, c.want)
		}
	}
}

func TestWarnings(t *testing.T) {
	if w := predict(t, Auto).Warnings; len(w) > 0 {
		t.Errorf("a sound lab has the warnings %q", w)
	}
	for set, want := range map[string]string{
		"run.warmup=100ms":               "longer than the warm-up",
		"topology.link.delay=500ms":      "requests overlap",
		"topology.link.bandwidth=10Mbps": "no queue overflows",
	} {
		if w := predict(t, Auto, set).Warnings; len(w) != 1 || !strings.Contains(w[0], want) {
			t.Errorf("%s: got %q, want %q", set, w, want)
		}
	}
}
