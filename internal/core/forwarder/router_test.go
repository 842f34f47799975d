package forwarder

import (
	"crypto/sha256"
	"fmt"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

func TestAggregationLastsAsLongAsTheInterestIsPending(t *testing.T) {
	g := newRig(t, nil)
	first, second := interest("/a/1", 1, 0), interest("/a/1", 2, 0)
	first.Token, second.Token = []byte("one"), []byte("two")
	g.in(left, first, "up interest /a/1")
	g.wait(3999 * time.Millisecond)
	g.in(right, second)
	g.in(up, data("/a/1", 0), "left data /a/1 token=one", "right data /a/1 token=two aggregated")
	g.in(right, interest("/a/1", 3, 0), "right data /a/1")
	g.expectEmptyPIT()
	if c := g.Counters.Rest; c.Hits != 1 || c.Misses != 2 || c.Aggregated != 1 || c.Insertions != 1 {
		t.Errorf("counted %+v", c)
	}
}

func TestRetransmissionIsForwarded(t *testing.T) {
	g := newRig(t, nil)
	g.in(left, interest("/a/1", 1, 0), "up interest /a/1")
	g.in(left, interest("/a/1", 2, 0), "up interest /a/1")
	g.in(left, interest("/a/1", 2, 0), "up interest /a/1")
	g.in(up, data("/a/1", 0), "left data /a/1")
	g.expectEmptyPIT()
}

// Were it not, a popular name whose Interest was lost would never be answered again.
func TestLostInterestIsNotJoinedForEver(t *testing.T) {
	g := newRig(t, nil)
	g.in(left, interest("/a/1", 1, 0), "up interest /a/1")
	g.wait(3 * time.Second)
	g.in(right, interest("/a/1", 2, 0))
	g.wait(2 * time.Second)
	g.in(side, interest("/a/1", 3, 0), "up interest /a/1")
	g.in(up, data("/a/1", 0), "right data /a/1 aggregated", "side data /a/1")
	g.expectEmptyPIT()
}

func TestExpiry(t *testing.T) {
	g := newRig(t, nil)
	g.in(left, interest("/a/1", 1, 0), "up interest /a/1")
	g.wait(4 * time.Second)
	g.expectEmptyPIT()
	g.in(up, data("/a/1", 0))
	if c := g.Counters.Rest; c.Expired != 1 || c.Unsolicited != 1 || c.Insertions != 0 {
		t.Errorf("counted %+v", c)
	}
}

func TestLoops(t *testing.T) {
	g := newRig(t, nil)
	g.in(left, interest("/a/1", 1, 0), "up interest /a/1")
	g.in(right, interest("/a/1", 1, 0), "right nack /a/1 100")
	g.wait(5 * time.Second)
	g.in(right, interest("/a/1", 1, 0), "right nack /a/1 100")
	g.wait(6 * time.Second)
	g.in(right, interest("/a/1", 1, 0), "up interest /a/1")
}

func TestLongestPrefixWins(t *testing.T) {
	for _, extra := range []int{0, 2 * fewRoutes} {
		g := newRig(t, func(p *plan.Router) {
			for i := range extra {
				p.Routes = append(p.Routes, plan.Route{Prefix: name(fmt.Sprint("/other/", i)), Catalog: -1})
			}
		})
		g.in(left, interest("/a/side/1", 1, 0), "side interest /a/side/1")
		g.in(left, interest("/a/sides", 2, 0), "up interest /a/sides")
		g.in(left, interest("/a", 3, 0), "up interest /a")
		g.in(left, interest("/ab", 4, 0), "left nack /ab 150")
		g.in(up, interest("/a/back", 5, 0), "up nack /a/back 150")
	}
}

func TestNackReachesAllWhoWaitWithTheirOwnNonces(t *testing.T) {
	g := newRig(t, nil)
	g.in(left, interest("/a/1", 1, 0), "up interest /a/1")
	nack, stale := g.answer(wire.Nack), g.answer(wire.Nack)
	g.in(right, interest("/a/1", 2, 0))
	stale.Nonce = 7
	g.in(up, stale)
	g.in(side, g.answer(wire.Nack))
	g.in(up, nack, "left nack /a/1 150", "right nack /a/1 150")
	if a, b := g.sent[1].Nonce, g.sent[2].Nonce; a != 1 || b != 2 {
		t.Errorf("nonces %d and %d", a, b)
	}
	g.expectEmptyPIT()
}

func TestHopLimit(t *testing.T) {
	g := newRig(t, nil)
	limited := func(uri string, limit uint8) *wire.Packet {
		p := interest(uri, 1, wire.HasHopLimit)
		p.HopLimit = limit
		return p
	}
	g.fill("/a/held", 0)
	g.in(left, limited("/a/held", 0))
	g.in(left, limited("/a/held", 1), "left data /a/held")
	g.in(left, limited("/a/1", 1), "left nack /a/1 150")
	g.in(left, limited("/app/1", 1), "app interest /app/1")
	g.in(left, limited("/a/2", 2), "up interest /a/2")
	if got := g.sent[len(g.sent)-1].HopLimit; got != 1 {
		t.Errorf("hop limit %d, want 1", got)
	}
}

func TestFreshness(t *testing.T) {
	g := newRig(t, nil)
	g.fill("/a/1", time.Second)
	g.wait(999 * time.Millisecond)
	g.in(left, interest("/a/1", 1, wire.MustBeFresh), "left data /a/1")
	g.wait(time.Millisecond)
	g.in(left, interest("/a/1", 2, 0), "left data /a/1")
	g.in(left, interest("/a/1", 3, wire.MustBeFresh), "up interest /a/1")
	g.in(up, data("/a/1", time.Second), "left data /a/1")
	g.in(left, interest("/a/1", 4, wire.MustBeFresh), "left data /a/1")
}

func TestCanBePrefix(t *testing.T) {
	g := newRig(t, nil)
	g.in(left, interest("/a/1", 1, wire.CanBePrefix), "up interest /a/1")
	g.in(right, interest("/a/1", 2, 0), "up interest /a/1")
	g.in(up, data("/a/1/v=2/seg=0", 0), "left data /a/1/v=2/seg=0")
	g.in(left, interest("/a", 3, wire.CanBePrefix), "left data /a/1/v=2/seg=0")
	g.in(left, interest("/a/1/v=2", 4, 0), "up interest /a/1/v=2")
	g.wait(time.Minute)
	g.expectEmptyPIT()
}

func TestImplicitDigest(t *testing.T) {
	g := newRig(t, nil)
	full := func(encoding string) (string, *wire.Packet) {
		uri := fmt.Sprintf("/a/1/sha256digest=%x", sha256.Sum256([]byte(encoding)))
		p := interest(uri, 1, wire.HasDigest)
		p.Key = name("/a/1").Key()
		return uri, p
	}
	uri, p := full("/a/1")
	g.in(left, p, "up interest "+uri)
	g.in(up, data("/a/1", 0), "left data /a/1")
	_, p = full("/a/1")
	g.in(left, p, "left data /a/1")
	uri, p = full("another")
	g.in(left, p, "up interest "+uri)
	g.in(up, data("/a/1", 0))
}

func TestNoCachePolicyIsObeyed(t *testing.T) {
	g := newRig(t, nil)
	g.in(left, interest("/a/1", 1, 0), "up interest /a/1")
	d := data("/a/1", 0)
	d.Flags |= wire.NoCache
	g.in(up, d, "left data /a/1")
	g.in(left, interest("/a/1", 2, 0), "up interest /a/1")
}

func TestNamesWithOneKeyAreNotConfused(t *testing.T) {
	g := newRig(t, nil)
	g.fill("/a/1", 0)
	p, d := interest("/a/2", 1, 0), data("/a/2", 0)
	p.Key, d.Key = name("/a/1").Key(), name("/a/1").Key()
	g.in(left, p, "up interest /a/2")
	g.in(up, data("/a/1", 0))
	g.in(up, d, "left data /a/2")
	g.in(left, interest("/a/1", 2, 0), "up interest /a/1")
}

func TestReplacementOrder(t *testing.T) {
	for replacement, evicted := range map[string]string{"lru": "/a/2", "fifo": "/a/1"} {
		g := newRig(t, func(p *plan.Router) { p.Cache.Replacement.Name = replacement })
		g.fill("/a/1", 0)
		g.fill("/a/2", 0)
		g.in(left, interest("/a/1", 1, 0), "left data /a/1")
		g.fill("/a/3", 0)
		g.in(left, interest(evicted, 2, 0), "up interest "+evicted)
	}
}

type sink struct{ nacks int }

func (s *sink) Produce(int, *wire.Packet, *wire.Packet) bool { return false }
func (s *sink) Send(_ node.Face, p *wire.Packet) {
	if p.Kind == wire.Nack && p.Reason == wire.Congestion {
		s.nacks++
	}
}

func TestFloodOfInterestsLeavesThePITBounded(t *testing.T) {
	g, out := newRig(t, nil), &sink{}
	g.Env = out
	for i := range pitLimit + 500 {
		g.Receive(0, left, interest(fmt.Sprint("/a/", i), 1, 0))
	}
	if n := g.pit.index.Len(); n != pitLimit || out.nacks != 500 || g.Counters.Rest.PITFull != 500 {
		t.Errorf("%d entries, %d Nacks", n, out.nacks)
	}
	g.wait(4 * time.Second)
	g.expectEmptyPIT()
	if n := g.seen.index.Len(); n > seenLimit {
		t.Errorf("%d dead nonces", n)
	}
}

func TestExchangeAllocatesNothing(t *testing.T) {
	g := newRig(t, func(p *plan.Router) { p.Cache.Placement.Name = "probcache" })
	g.Env = &sink{}
	var script []*wire.Packet
	for i := range 10 {
		script = append(script, interest(fmt.Sprint("/a/", i), 1, 0), data(fmt.Sprint("/a/", i), 0))
	}
	var p wire.Packet
	exchange := func() {
		for i, next := range script {
			p.CopyFrom(next)
			g.Receive(0, []node.Face{left, up}[i%2], &p)
		}
	}
	for range 100 {
		exchange()
	}
	if n := testing.AllocsPerRun(20, exchange); n != 0 || g.Counters.Rest.Evictions == 0 {
		t.Errorf("%v allocations, %d evictions", n, g.Counters.Rest.Evictions)
	}
}
