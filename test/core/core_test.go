// Package core_test tests whole routers, together, in virtual time.
package core_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/internal/sim"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
	"github.com/ndnlab/ndnlab/node"
)

const line = `
topology:
  links: [{from: origin, to: r1, delay: 10ms}, {from: r1, to: r2}, {from: r2, to: r3}]
`

const busyTree = `
topology: {generator: {kind: tree, depth: 3, fanout: 2}, link: {delay: 10ms}}
cache: {size: 10}
catalogs: [{objects: 200, rate: 100, chunks: 2}, {prefix: /other, origins: [r8, r15], consumers: all}]
run: {warmup: 1s, duration: 3s}
`

func TestOneNameAskedForNTimes(t *testing.T) {
	l := simtest.New(t, line)
	if r := l.Get(l.ID("r3"), l.Name(7)); r.Outcome != meter.Origin || r.Hops != 3 || r.Latency != 28*time.Millisecond || r.Bytes != 1024 {
		t.Errorf("%+v", r)
	}
	for range 9 {
		l.Fetch("r3", 7)
	}
	if all := l.Report().Requests.Measured(); all.Outcomes != [4]int64{meter.Cache: 9, meter.Origin: 1} || all.Hops != 3 {
		t.Errorf("%+v", all.Sums)
	}
}

func TestWhoKeepsACopy(t *testing.T) {
	for placement, want := range map[string][]string{
		"none":               {"", ""},
		"lce":                {"r1 r2 r3"},
		"lcd":                {"r1", "r1 r2", "r1 r2 r3"},
		"mcd":                {"r1", "r2", "r3", "r3"},
		"edge":               {"r3"},
		"cl4m":               {"r2", "r2 r3"}, // r1 and r2 are equally central
		"{name: prob, p: 0}": {""},
		"{name: prob, p: 1}": {"r1 r2 r3"},
	} {
		l := simtest.New(t, line, "cache.placement="+placement)
		for i, holders := range want {
			l.Fetch("r3", 1)
			if got := strings.Join(l.Holders(1), " "); got != holders {
				t.Errorf("%s, request %d: held by %q, want %q", placement, i+1, got, holders)
			}
		}
	}
}

func TestRoutersWithoutACacheCountForNothing(t *testing.T) {
	for placement, want := range map[string]string{"lcd": "r2", "edge": "r2", "mcd": "r2", "rcone": "r2", "cl4m": "r2"} {
		l := simtest.New(t, line, "cache.placement="+placement, "topology.nodes=[{name: origin}, {name: r1, cache: {size: 0}}, {name: r2}, {name: r3, cache: {size: 0}}]")
		for range 2 {
			if l.Fetch("r3", 1); strings.Join(l.Holders(1), " ") != want {
				t.Errorf("%s: held by %v", placement, l.Holders(1))
			}
		}
	}
}

func TestChancesOfKeeping(t *testing.T) {
	const objects = 6000
	for placement, want := range map[string][3]float64{
		"rcone": {1. / 3, 1. / 3, 1. / 3},
		"prob":  {0.2, 0.2, 0.2},
		// N/(tw·size) · (x/3)³, where N covers 3, 3 and 2 caches.
		"{name: probcache, tw: 4}": {0.75 / 27, 0.75 * 8 / 27, 0.5},
	} {
		l := simtest.New(t, line, "cache.placement="+placement, fmt.Sprint("catalogs.0.objects=", objects))
		for object := range objects {
			l.Fetch("r3", object)
		}
		for i, n := range l.Report().Nodes[1:] {
			if got := float64(n.Total.Insertions) / objects; got < want[i]-0.02 || got > want[i]+0.02 {
				t.Errorf("%s: r%d kept %.3f, want %.3f", placement, i+1, got, want[i])
			}
		}
	}
}

func TestCountersAgree(t *testing.T) {
	p := simtest.Plan(t, busyTree)
	report := simtest.Run(t, busyTree)
	var routers meter.Counters
	for id, n := range report.Nodes {
		routers.Add(&n.Measured)
		if n.Total.Insertions-n.Total.Evictions != int64(n.Cached) || n.Pending > 0 || !n.Done {
			t.Errorf("router %d: %+v", id, n)
		}
	}
	all := report.Requests.Measured()
	if want := [4]int64{routers.Hits, routers.Produced, routers.Aggregated, 0}; all.Outcomes != want || slices.Contains(want[:3], 0) {
		t.Errorf("consumers saw %v, routers %v", all.Outcomes, want)
	}
	for _, l := range p.Links {
		from, to := report.Nodes[l.From].Measured.Faces[l.FromFace], report.Nodes[l.To].Measured.Faces[l.ToFace]
		if from.Packets != to.Received || to.Packets != from.Received {
			t.Errorf("link %d–%d: %+v and %+v", l.From, l.To, from, to)
		}
	}
}

func TestEverySchemeSeesTheSameRequests(t *testing.T) {
	want := simtest.Run(t, busyTree)
	if !reflect.DeepEqual(want, simtest.Run(t, busyTree)) {
		t.Error("two runs of one lab differ")
	}
	for _, set := range []string{"cache.placement=prob", "forwarding=flood", "topology.link.loss=5%"} {
		got := simtest.Run(t, busyTree, set)
		for object, sums := range got.Requests.Objects[0] {
			if sums.Requests() != want.Requests.Objects[0][object].Requests() {
				t.Fatalf("%s changed the requests for object %d", set, object)
			}
		}
	}
}

func TestWindowAndCompletionTime(t *testing.T) {
	for window, want := range map[int]time.Duration{1: 5 * 28, 2: 3 * 28, 8: 28} {
		all := simtest.Run(t, line, "cache.size=0", "catalogs.0.chunks=5", "catalogs.0.objects=100000", "catalogs.0.popularity.alpha=0", fmt.Sprint("catalogs.0.window=", window)).Requests.Measured()
		if got := all.Completions.Mean(); got != want*time.Millisecond || all.Requests() != 5*all.Completions.Count() {
			t.Errorf("window %d: %d objects in %d requests took %v", window, all.Completions.Count(), all.Requests(), got)
		}
	}
}

func TestLossAndRetries(t *testing.T) {
	// A try fails unless both of its packets pass: 1 − 0.8².
	for retries, want := range []float64{0.36, 0.36 * 0.36, 0.36 * 0.36 * 0.36} {
		all := simtest.Run(t, line, "cache.size=0", "topology.links.0.loss=20%", "catalogs.0.objects=1000000", "catalogs.0.popularity.alpha=0",
			"catalogs.0.rate=1000", fmt.Sprint("catalogs.0.retries=", retries)).Requests.Measured()
		if got := float64(all.Outcomes[meter.Failed]) / float64(all.Requests()); got < want*0.9 || got > want*1.1 {
			t.Errorf("%d retries: %.4f failed, want %.4f", retries, got, want)
		}
	}
}

func TestRestartEmptiesTheCache(t *testing.T) {
	l := simtest.New(t, line+"events: [{at: 1s, node: r3, down: true}, {at: 2s, node: r3, down: false}]")
	l.Fetch("r3", 1)
	l.Advance(time.Second)
	if server := l.Fetch("r3", 1); server != "" {
		t.Errorf("a stopped router was served by %s", server)
	}
	l.Advance(10 * time.Second)
	if server := l.Fetch("r3", 1); server != "r2" {
		t.Errorf("served by %q", server)
	}
}

// Virtual time skips the codec. That is sound only if the codec changes nothing.
func TestEncodingEveryPacketChangesNoCount(t *testing.T) {
	var sets []string
	for _, name := range schemes.Names(node.PlacementRole) {
		sets = append(sets, "cache.placement="+name)
	}
	for _, name := range schemes.Names(node.ForwardingRole) {
		sets = append(sets, "forwarding="+name)
	}
	kinds := map[wire.Kind]bool{}
	var encoder wire.Encoder
	var decoder wire.Decoder
	var datagram []byte
	for _, set := range sets {
		recode := func(_, _ int, p *wire.Packet) {
			kinds[p.Kind] = true
			var decoded wire.Packet
			datagram = encoder.Append(datagram[:0], p)
			if err := decoder.Decode(&decoded, datagram, 0, 0); err != nil || len(datagram) != p.Size() {
				t.Fatalf("%s: %d bytes for a size of %d: %v", set, len(datagram), p.Size(), err)
			}
			p.CopyFrom(&decoded)
		}
		got, err := sim.Run(t.Context(), simtest.Plan(t, busyTree, set, "run.duration=200ms", "catalogs.0.rate=30"), sim.Options{OnPacket: recode})
		if err != nil || !reflect.DeepEqual(got, simtest.Run(t, busyTree, set, "run.duration=200ms", "catalogs.0.rate=30")) {
			t.Errorf("%s: the counts differ (%v)", set, err)
		}
	}
	if len(kinds) != 5 {
		t.Errorf("saw only the kinds %v", kinds)
	}
}
