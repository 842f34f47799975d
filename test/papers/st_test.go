package papers_test

import (
	"fmt"
	"slices"
	"testing"
)

var routers = [3]string{"r1", "r2", "r3"}

// rank makes the routers' sojourn times for a new name rank like that, 3 the
// longest. A new name stays longest where there are the fewest other Interests,
// so each router is asked for the chunk that it holds until it has seen enough.
func (p *path) rank(ranks [3]int) {
	seen := func(router string) int { return int(p.Report().Nodes[p.ID(router)].Total.Interests) }
	most := max(seen("r1"), seen("r2"), seen("r3"))
	for i, router := range routers {
		for object := range p.unused {
			if slices.Contains(p.Holders(object), router) {
				p.again(router, object, most+5*(4-ranks[i])-seen(router))
			}
		}
	}
}

// seasoned returns a path with caches of one chunk, each of which has won once.
func seasoned(t *testing.T, placement string, set ...string) *path {
	t.Helper()
	p := newPath(t, "{name: "+placement+", window: 1000h}", [3]int{1, 1, 1}, set...)
	p.fresh("r3", 1)
	for _, ranks := range [][3]int{{3, 1, 2}, {1, 3, 2}} {
		p.rank(ranks)
		p.fresh("r3", 1)
	}
	return p
}

func TestSojournTimeDecisions(t *testing.T) {
	for ranks, want := range map[[3]int][3]string{
		// r1, r2, r3:  st-both, st-up, st-down
		{1, 2, 3}: {"r3", "r2 r3", "r3"},
		{1, 3, 2}: {"r2", "r2", "r2"},
		{2, 1, 3}: {"r1 r3", "r1 r3", "r1 r3"},
		{2, 3, 1}: {"r2", "r2", "r2"},
		{3, 1, 2}: {"r1 r3", "r1 r3", "r1 r3"},
		{3, 2, 1}: {"r1", "r1", "r1 r2"},
	} {
		for i, placement := range []string{"st-both", "st-up", "st-down"} {
			p := seasoned(t, placement)
			p.rank(ranks)
			p.wantHolders(p.fresh("r3", 1), want[i], fmt.Sprint(placement, ranks))
		}
	}
}

func TestAServingCacheSendsItsSojournTime(t *testing.T) {
	for _, placement := range []string{"st-both", "st-up"} {
		p := seasoned(t, placement)
		p.rank([3]int{3, 2, 1})
		object := p.fresh("r3", 1)
		p.Fetch("r3", object)
		p.wantHolders(object, "r1", placement+": r2 beats r3, but not the server")
	}
}

func TestARouterKeepsEverythingUntilItHasWonAsOftenAsItsSize(t *testing.T) {
	p := newPath(t, "{name: st-both, window: 1000h}", [3]int{2, 0, 2})
	p.again("r3", p.fresh("r3", 1), 20)
	for range 3 {
		p.wantHolders(p.fresh("r3", 1), "r1 r3", "r3 loses, but has never won")
	}
	p.again("r1", p.unused-1, 50)
	for wins := range 2 {
		p.wantValue("r3", "wins", float64(wins))
		p.wantHolders(p.fresh("r3", 1), "r3", "r1 has won enough, and now loses")
	}
	p.again("r3", p.unused-1, 100)
	p.wantHolders(p.fresh("r3", 1), "r1", "r3 has won twice, and now loses")
}

func TestEveryWaitingInterestCounts(t *testing.T) {
	// r2 and r3 both hang from r1. The one with the longer time asks second, and joins.
	p := newPath(t, "{name: st-both, window: 1000h}", [3]int{1, 1, 1},
		"topology.links=[{from: origin, to: r1}, {from: r1, to: r2}, {from: r1, to: r3}]")
	p.fresh("r2", 1)
	p.fresh("r3", 1)
	p.again("r2", 0, 100)
	p.again("r1", 1, 20)
	p.wantHolders(p.fresh("r2", 2), "r1 r2", "r1 beats r2")
	p.Ask(p.ID("r2"), p.Name(p.unused))
	object := p.fresh("r3", 1)
	if joined := p.Report().Nodes[p.ID("r1")].Total.Aggregated; joined != 1 {
		t.Fatalf("%d Interests joined", joined)
	}
	if slices.Contains(p.Holders(object), "r1") {
		t.Error("r1 kept a chunk that would stay longer at r3")
	}
}
