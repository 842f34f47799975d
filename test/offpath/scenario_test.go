// Package offpath_test tests the schemes that search off the path or cooperate.
package offpath_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

// The line origin, top, hub, a, a2, with b on the hub.
const fork = `
topology:
  nodes: [{name: origin}, {name: top}, {name: hub}, {name: a}, {name: b}, {name: a2}]
  links:
    - {from: origin, to: top, delay: 20ms}
    - {from: top, to: hub}
    - {from: hub, to: a}
    - {from: hub, to: b}
    - {from: a, to: a2}
cache: {size: 2}
`

const line = `
topology:
  links: [{from: origin, to: r1}, {from: r1, to: r2}, {from: r2, to: r3}]
cache: {size: 2}
`

func served(t *testing.T, l *simtest.Lab, router string, object int, want string) {
	t.Helper()
	if got := l.Fetch(router, object); got != want {
		t.Fatalf("object %d at %s was served by %q, want %q", object, router, got, want)
	}
}

func held(t *testing.T, l *simtest.Lab, object int, want string) {
	t.Helper()
	l.Advance(50 * time.Millisecond)
	if got := strings.Join(l.Holders(object), " "); got != want {
		t.Fatalf("object %d is held by %q, want %q", object, got, want)
	}
}

func overhead(l *simtest.Lab) (packets int64) {
	for _, n := range l.Report().Nodes {
		packets += n.Measured.OverheadPackets
	}
	return packets
}

func TestTheCopyIsFoundOffThePath(t *testing.T) {
	for _, c := range []struct{ forwarding, holder, server string }{
		{"best-route", "a", "origin"},
		{"flood", "a2", "a2"},
		{"icp", "a", "a"},
		{"icp", "a2", "origin"}, // not a neighbour of the path
		{"index", "a", "a"},
		{"index", "a2", "origin"},
		{"breadcrumbs", "a2", "a2"},
		{"{name: breadcrumbs, fresh: 1s}", "a2", "origin"},
		{"{name: breadcrumbs, hops: 1}", "a2", "origin"},
		{"catt", "a", "a"},
		{"{name: catt, origin: 0.5}", "a2", "a2"},
		{"{name: catt, origin: 2}", "a2", "origin"}, // it pulls harder
		{"{name: catt, origin: 0.5, radius: 1}", "a2", "origin"},
		{"routing-index", "a2", "a2"},
		{"{name: routing-index, hops: 1}", "a2", "origin"},
	} {
		t.Run(c.forwarding+" "+c.holder, func(t *testing.T) {
			l := simtest.New(t, fork, "cache.placement=edge", "forwarding="+c.forwarding)
			served(t, l, c.holder, 1, "origin")
			l.Advance(5 * time.Second)
			r := l.Get(l.ID("b"), l.Name(1))
			if server := l.Plan.Routers[r.Server].Name; server != c.server || server != "origin" && !r.OffPath {
				t.Errorf("served by %s (off the path: %v), want %s", server, r.OffPath, c.server)
			}
			if got := overhead(l); c.forwarding == "best-route" && got > 0 || c.server != "origin" && got == 0 {
				t.Errorf("%d packets of overhead", got)
			}
		})
	}
}

func TestICPCostsARoundTripAndTwoPackets(t *testing.T) {
	l := simtest.New(t, fork, "forwarding=icp")
	if r := l.Get(l.ID("b"), l.Name(1)); r.Latency != (48+4)*time.Millisecond || r.Hops != 3 || overhead(l) != 2 {
		t.Errorf("latency %v, %d hops, %d packets", r.Latency, r.Hops, overhead(l))
	}
}

func TestFalseHintsCostTimeAndNotTheRequest(t *testing.T) {
	for _, forwarding := range []string{"icp", "index", "breadcrumbs", "catt", "routing-index"} {
		t.Run("evicted/"+forwarding, func(t *testing.T) {
			l := simtest.New(t, fork, "cache.placement=edge", "forwarding="+forwarding)
			l.Fetch("a", 1)
			l.Advance(2100 * time.Millisecond)
			l.Fetch("a", 2)
			l.Fetch("a", 3)
			if r := l.Get(l.ID("b"), l.Name(1)); r.Outcome != meter.Origin || r.Latency <= 48*time.Millisecond || r.Latency > 60*time.Millisecond {
				t.Errorf("%v after %v", r.Outcome, r.Latency)
			}
		})
		t.Run("dead/"+forwarding, func(t *testing.T) {
			l := simtest.New(t, fork+"events: [{at: 3s, node: a, down: true}]", "cache.placement=edge", "forwarding="+forwarding)
			l.Fetch("a", 1)
			l.Advance(4 * time.Second)
			if r := l.Get(l.ID("b"), l.Name(1)); r.Outcome != meter.Origin || r.Latency != (48+104)*time.Millisecond {
				t.Errorf("%v after %v", r.Outcome, r.Latency)
			}
		})
	}
}

func TestFreenetBacktracksAndThenRemembers(t *testing.T) {
	// From c, the copies are behind x; y is a dead end. The origin is out of a search's reach.
	const star = `
topology:
  nodes: [{name: origin}, {name: top}, {name: c}, {name: x}, {name: y}]
  links: [{from: origin, to: top}, {from: top, to: c}, {from: c, to: x}, {from: c, to: y}]
cache: {size: 1000, placement: edge}
forwarding: {name: freenet, hops: 1, tries: 3, history: 1}
`
	l := simtest.New(t, star, "topology.nodes.2.cache.placement=none")
	latencies := map[time.Duration]int{}
	for object := range 200 {
		l.Fetch("x", object)
	}
	for object := range 200 {
		if r := l.Get(l.ID("c"), l.Name(object)); r.Server == l.ID("x") {
			latencies[r.Latency]++
			if again := l.Get(l.ID("c"), l.Name(object)); again.Server != r.Server || again.Latency != 4*time.Millisecond {
				t.Fatalf("object %d was sought again for %v", object, again.Latency)
			}
		}
	}
	if latencies[4*time.Millisecond] == 0 || latencies[8*time.Millisecond] == 0 {
		t.Errorf("want some found at once and some after the dead end: %v", latencies)
	}
}

func TestMultipathSpreadsByName(t *testing.T) {
	const diamond = `
topology:
  links: [{from: origin, to: x}, {from: origin, to: y}, {from: x, to: c}, {from: y, to: c}]
cache: {size: 1000}
forwarding: multipath
`
	l := simtest.New(t, diamond, "topology.nodes=[{name: origin}, {name: x}, {name: y}, {name: c, cache: {size: 0}}]")
	servers := map[string]int{}
	for object := range 400 {
		served(t, l, "c", object, "origin")
		servers[l.Fetch("c", object)]++
	}
	if servers["x"] < 160 || servers["y"] < 160 || servers["origin"] > 0 {
		t.Error(servers)
	}
}

func TestHashLeadsEveryoneToTheOneCopy(t *testing.T) {
	// The origin is in the middle, so half of the detours lead through it.
	l := simtest.New(t, "topology: {generator: {kind: tree, depth: 2, fanout: 2}}\nforwarding: hash")
	used := map[string]bool{}
	for object := range 60 {
		served(t, l, "r4", object, "r1")
		holders := l.Holders(object)
		if len(holders) != 1 {
			t.Fatalf("object %d is held by %v", object, holders)
		}
		served(t, l, "r7", object, holders[0])
		used[holders[0]] = true
	}
	if len(used) != 6 {
		t.Errorf("the caches in use are %v", used)
	}
}

func TestCINCDealsChunksRoundTheNeighbourhood(t *testing.T) {
	l := simtest.New(t, `
topology:
  nodes: [{name: origin, cache: {size: 0}}, {name: hub}, {name: a}, {name: b}]
  links: [{from: origin, to: hub}, {from: hub, to: a}, {from: hub, to: b}]
forwarding: cinc
catalogs: [{chunks: 6}]
`)
	var servers []int
	for chunk := range 6 {
		name := l.Name(0)
		name[len(name)-1] = byte(chunk)
		l.Get(l.ID("a"), name)
		servers = append(servers, l.Get(l.ID("b"), name).Server)
	}
	if !slices.Equal(servers[:3], servers[3:]) || !slices.Equal(slices.Sorted(slices.Values(servers[:3])), []int{1, 2, 3}) {
		t.Errorf("the chunks were served by %v", servers)
	}
}

func TestDemoteMovesEvictedChunksUp(t *testing.T) {
	l := simtest.New(t, line, "cache.placement=demote")
	for object := range 7 {
		served(t, l, "r3", object, "origin")
	}
	for object, holder := range []string{"", "r1", "r1", "r2", "r2", "r3", "r3"} {
		held(t, l, object, holder)
	}
	if got := overhead(l); got != 5+3 { // none goes to the origin
		t.Errorf("%d pushes", got)
	}
	served(t, l, "r3", 3, "r2")
}

func TestDemotedChunkGoesToTheHead(t *testing.T) {
	l := simtest.New(t, line, "cache.placement=demote")
	l.Fetch("r2", 1)
	served(t, l, "r3", 1, "r2")
	l.Fetch("r2", 2)
	l.Fetch("r3", 3)
	l.Fetch("r3", 4) // pushes 1 in front of 2
	l.Advance(time.Second)
	l.Fetch("r2", 5)
	held(t, l, 1, "r2")
	held(t, l, 2, "r1")
}

func TestCLSPullsDownPushesUpAndLeavesATrail(t *testing.T) {
	l := simtest.New(t, fork, "cache.placement=cls", "cache.size=1")
	for _, holder := range []string{"top", "hub", "a", "a2", "a2"} {
		l.Fetch("a2", 1)
		held(t, l, 1, holder)
	}
	served(t, l, "b", 1, "a2")
	held(t, l, 1, "b a2")
	for range 4 {
		l.Fetch("a2", 2)
	}
	held(t, l, 2, "a2")
	held(t, l, 1, "a b")
}

func TestAbsentSchemesSkipWhatTheRouterAboveHolds(t *testing.T) {
	for _, placement := range []string{"neighbor-absent", "parent-absent"} {
		l := simtest.New(t, line, "cache.placement="+placement)
		l.Fetch("r3", 1)
		held(t, l, 1, "r1 r3")
	}
}

// X and y are neighbours, and each has the origin for its parent.
const triangle = `
topology:
  links: [{from: origin, to: x}, {from: origin, to: y}, {from: x, to: y}]
cache: {size: 2}
catalogs: [{consumers: [x, y]}]
`

func TestOnlyNeighborAbsentMindsTheRouterBeside(t *testing.T) {
	for placement, holders := range map[string]string{"neighbor-absent": "x", "parent-absent": "x y"} {
		l := simtest.New(t, triangle, "cache.placement="+placement)
		l.Fetch("x", 1)
		l.Advance(2 * time.Second)
		l.Fetch("y", 1)
		held(t, l, 1, holders)
	}
}

func TestNeighborAbsentEvictsDoublesFirst(t *testing.T) {
	l := simtest.New(t, triangle, "cache.placement=neighbor-absent")
	l.Fetch("x", 1)
	l.Fetch("x", 2)
	l.Fetch("y", 2) // before x's digest
	l.Advance(2 * time.Second)
	l.Fetch("x", 3)
	held(t, l, 1, "x")
	held(t, l, 2, "y")
}

func TestParentAbsentEvictsFirstWhatTheParentHolds(t *testing.T) {
	// While the direct link is down, x is y's parent.
	l := simtest.New(t, triangle+"events: [{at: 500ms, link: [origin, y], down: true}, {at: 11500ms, link: [origin, y], down: false}]", "cache.placement=parent-absent")
	l.Fetch("y", 1)
	l.Fetch("y", 2)
	l.Fetch("x", 2)
	l.Advance(15 * time.Second)
	l.Fetch("y", 3)
	held(t, l, 1, "y")
	held(t, l, 2, "x")
}

func TestDedupLeavesOneOfTwoCopies(t *testing.T) {
	l := simtest.New(t, triangle, "cache.placement=dedup", "cache.size=5000")
	for object := range 20 {
		l.Fetch("x", object)
		l.Fetch("y", object)
	}
	held(t, l, 19, "x y")
	l.Advance(time.Minute)
	for object := range 20 {
		if holders := l.Holders(object); len(holders) != 1 {
			t.Errorf("object %d is held by %v", object, holders)
		}
	}
}
