package papers_test

import (
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/core/traffic"
)

func TestPressureIsOccupancyAndTheLastPeriodsEvictions(t *testing.T) {
	p := newPath(t, "cpbsc", [3]int{4, 0, 0})
	p.fresh("r3", 3)
	p.wantValue("r1", "pressure", 0.75)
	p.fresh("r3", 7) // 6 evictions
	p.wantValue("r1", "pressure", 1)
	p.wantValue("r1", "interest_rate", 10./10)
	p.until(1)
	p.wantValue("r1", "pressure", 1+6./4)
	p.fresh("r3", 1)
	p.until(2)
	p.wantValue("r1", "pressure", 1+1./4)
	p.fresh("r3", 1)
	p.until(4)
	p.wantValue("r1", "pressure", 1)
}

func TestPopularityWidensTheLeastPressure(t *testing.T) {
	// With one chunk each, the pressures are 0.1, 0.125 and 0.25. So r2 needs θ ≥ 1/4.
	for earlier, want := range map[int]string{1: "r1 r2", 2: "r1 r2", 4: "r1", 9: "r1"} {
		p := newPath(t, "cpbsc", [3]int{10, 8, 4})
		object := p.fresh("r3", 1)
		p.wantHolders(object, "r1 r2 r3", "the network was empty")
		p.again("r2", object, earlier-1)
		p.wantHolders(p.fresh("r3", 1), want, "θ is 1/(1+earlier)")
	}
}

func TestTheLeastPressureMayBeAnywhere(t *testing.T) {
	for want, sizes := range map[string][3]int{"r1": {9, 3, 3}, "r2": {3, 9, 3}, "r3": {3, 3, 9}, "r1 r3": {9, 3, 9}} {
		p := newPath(t, "cpbsc", sizes)
		p.wantHolders(p.fresh("r3", 2), want, "the largest caches are the emptiest")
	}
}

func TestTheServersPressureIsLeftOut(t *testing.T) {
	p := newPath(t, "cpbsc", [3]int{100, 9, 3})
	object := p.fresh("r3", 2)
	p.Fetch("r3", object)
	p.wantHolders(object, "r1 r2", "r1 served")
}

func TestCPBSCEvictsByValueUnlessTheLabSaysOtherwise(t *testing.T) {
	for want, set := range map[string][]string{"r1": nil, "": {"cache.replacement=lru"}} {
		p := newPath(t, "cpbsc", [3]int{2, 0, 0}, set...)
		p.again("r3", p.fresh("r3", 1), 2)
		p.fresh("r3", 2)
		p.wantHolders(0, want, "the oldest chunk is the most asked for")
	}
}

func TestValueIsRateTimesLifetime(t *testing.T) {
	p := newPath(t, "lce", [3]int{2, 0, 0}, "cache.replacement=value",
		"catalogs=[{prefix: /brief, lifetime: 1s}, {prefix: /patient, lifetime: 4s}]")
	p.Get(p.ID("r3"), traffic.ChunkName(&p.Plan.Catalogs[1], 0, 0))
	p.wantValue("r1", "least_value", 1./10*4)
	p.again("r3", p.fresh("r3", 1), 2)
	p.wantValue("r1", "least_value", 3./10*1)
	p.until(10)
	p.wantValue("r1", "least_value", 0.3/math.E)
	p.fresh("r3", 1)
	p.wantHolders(0, "", "three brief Interests are worth less than one patient one")
}

func TestValueEvictsWhatAScanWould(t *testing.T) {
	const size, objects = 4, 10
	rapid.Check(t, func(rt *rapid.T) {
		p := newPath(t, "lce", [3]int{size, 0, 0}, "cache.replacement={name: value, window: 2s}")
		var counts [objects]float64
		held := map[int]bool{}
		for range 40 {
			pause := time.Duration(rapid.IntRange(1, 900).Draw(rt, "pause")) * time.Millisecond
			object := rapid.IntRange(0, objects-1).Draw(rt, "object")
			p.Advance(pause)
			victim := -1
			for o := range counts {
				counts[o] *= math.Exp(-pause.Seconds() / 2)
				if held[o] && (victim < 0 || counts[o] < counts[victim]) {
					victim = o
				}
			}
			counts[object]++
			p.Fetch("r1", object)
			if held[object] = true; len(held) > size {
				for o := range held {
					if p.Holders(o) == nil {
						delete(held, o)
						if o == object || counts[o] > counts[victim]*(1+1e-4) {
							rt.Fatalf("evicted %d and not %d, of %v", o, victim, counts)
						}
					}
				}
			}
			if len(held) > size {
				rt.Fatal("nothing was evicted")
			}
		}
	})
}
