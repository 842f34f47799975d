package papers_test

import (
	"math"
	"testing"
)

func TestHeatIsRenewedAtTheEndOfEachPeriod(t *testing.T) {
	p := newPath(t, "hot", [3]int{100, 100, 100})
	object := p.fresh("r3", 4)
	p.again("r3", object, 6) // hits count too
	p.wantValue("r3", "score", 0)
	p.until(1)
	p.wantValue("r3", "score", 0.8*10)
	p.wantValue("r2", "score", 0.8*4)
	p.again("r3", object, 5)
	p.until(2)
	p.wantValue("r3", "score", 0.2*8+0.8*5)
	p.until(5.5)
	p.wantValue("r3", "score", 5.6*0.2*0.2*0.2)
}

func TestScoreIsHeatOverEToTheReplacementRate(t *testing.T) {
	p := newPath(t, "{name: hotrr, alpha: 0.5, beta: 0.25, period: 2s}", [3]int{4, 0, 0})
	p.fresh("r3", 10) // 6 evictions
	p.until(1.5)
	p.wantValue("r1", "score", 0)
	p.until(2)
	p.wantValue("r1", "heat", 5)
	p.wantValue("r1", "replacement_rate", 0.75*6/4)
	p.wantValue("r1", "score", 5/math.Exp(1.125))
	p.fresh("r3", 2)
	p.until(4)
	p.wantValue("r1", "score", (0.5*5+0.5*2)/math.Exp(0.25*1.125+0.75*2/4))
}

// The paper's pseudo-code would count a replacement here; its equation 3 does not.
func TestDataThatPassesAFullCacheIsNoReplacement(t *testing.T) {
	p := newPath(t, "hotrr", [3]int{2, 0, 100})
	p.again("r3", p.fresh("r3", 2), 10)
	p.until(1)
	p.wantHolders(p.fresh("r3", 5), "r3", "r3 has the highest Score")
	p.until(2)
	p.wantValue("r1", "replacement_rate", 0)
}

func TestTheHottestRouterThatMissedKeepsTheCopy(t *testing.T) {
	for _, hottest := range []string{"r1", "r2", "r3"} {
		p := newPath(t, "hot", [3]int{100, 100, 100})
		object := p.fresh("r3", 1)
		p.wantHolders(object, "r1 r2 r3", "all Scores are 0")
		p.again(hottest, object, 3)
		p.until(1)
		object = p.fresh("r3", 1)
		p.wantHolders(object, hottest, "the hottest is "+hottest)
		if hottest == "r1" {
			p.Fetch("r3", object)
			p.wantHolders(object, "r1 r2 r3", "the server's Score is left out, and the others are equal")
		}
	}
}

func TestHotRRPassesOverARouterThatEvictsFast(t *testing.T) {
	for placement, want := range map[string]string{"hot": "r1", "hotrr": "r2"} {
		p := newPath(t, placement, [3]int{2, 100, 100})
		p.fresh("r3", 5)
		p.fresh("r2", 5)
		p.fresh("r1", 5)
		p.until(1) // heats 12, 8 and 4; only r1 has evicted, 13 times
		p.wantHolders(p.fresh("r3", 1), want, placement)
	}
}
