package kit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/node/ndn"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-11*math.Abs(b) }

func TestWorkedCase(t *testing.T) {
	table := NewRates(10*time.Second, 8)
	table.Observe(0, 1)
	table.Observe(10*time.Second, 1)
	table.Observe(10*time.Second, 2)
	for _, c := range []struct{ got, want float64 }{
		{table.Rate(10*time.Second, 1), (1 + 1/math.E) / 10},
		{table.Rate(30*time.Second, 2), math.Exp(-2) / 10},
		{table.Rate(30*time.Second, 3), 0},
		{table.Total(10 * time.Second), (2 + 1/math.E) / 10},
	} {
		if !near(c.got, c.want) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

func TestAgreesWithTheDefinition(t *testing.T) {
	const window = 3 * time.Second
	rng := rand.New(rand.NewPCG(1, 1))
	table, seen := NewRates(window, 20), map[ndn.Key][]time.Duration{}
	var now time.Duration
	for range 2000 {
		now += time.Duration(rng.IntN(3)) * 50 * time.Millisecond
		key := ndn.Key(rng.IntN(20))
		table.Observe(now, key)
		seen[key] = append(seen[key], now)

		a, b := ndn.Key(rng.IntN(20)), ndn.Key(rng.IntN(20))
		want := 0.0
		for _, at := range seen[a] {
			want += math.Exp(-(now-at).Seconds()/window.Seconds()) / window.Seconds()
		}
		if got := table.Rate(now, a); !near(got, want) {
			t.Fatalf("rate %v, want %v", got, want)
		}
		if other := table.Rate(now, b); want < other*(1-1e-6) && table.Count(a).Fades(window) >= table.Count(b).Fades(window) {
			t.Fatalf("rate %v fades no sooner than %v", want, other)
		}
	}
}

func TestForgetsTheNameUnusedForLongest(t *testing.T) {
	const history = 8
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		table := NewRates(time.Hour, history)
		var recent []ndn.Key
		for now := range time.Duration(200) {
			key := ndn.Key(rng.IntN(12))
			table.Observe(now, key)
			recent = append(slices.DeleteFunc(recent, func(k ndn.Key) bool { return k == key }), key)
			recent = recent[max(0, len(recent)-history):]
			for key := range ndn.Key(12) {
				if known := table.Rate(now, key) > 0; known != slices.Contains(recent, key) || table.Len() != len(recent) {
					t.Fatalf("name %d known: %v; want only %v", key, known, recent)
				}
			}
		}
		if got := table.Total(200) * 3600; math.Abs(got-200) > 1e-6 {
			t.Fatalf("the total counts %v of 200 requests", got)
		}
	}
}

func TestOneNameIsTheWholeTotal(t *testing.T) {
	table := NewRates(time.Second, 2)
	for now := time.Duration(0); now < time.Minute; now += 77 * time.Millisecond {
		table.Observe(now, 1)
		if later := now + time.Millisecond; table.Total(later) != table.Rate(later, 1) {
			t.Fatalf("total %v, rate %v", table.Total(later), table.Rate(later, 1))
		}
	}
}

func stream(history int) func() {
	table, rng := NewRates(time.Second, history), rand.New(rand.NewPCG(1, 1))
	var now time.Duration
	return func() {
		now += time.Millisecond
		table.Observe(now, ndn.Key(rng.IntN(2*history))*0x9e3779b97f4a7c15)
	}
}

func TestFullTableAllocatesNothing(t *testing.T) {
	observe := stream(100)
	if n := testing.AllocsPerRun(1, func() {
		for range 5000 {
			observe()
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkObserve(b *testing.B) {
	observe := stream(16384)
	for b.Loop() {
		observe()
	}
}
