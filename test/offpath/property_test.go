package offpath_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
	"github.com/ndnlab/ndnlab/node"
)

// randomLab has few objects, small caches and slow links, so that Interests
// for one name overlap and hints are stale all the time. Extra is a dead end
// that loses every other packet, and later stops.
func randomLab(rng *rand.Rand, extra bool) string {
	var text strings.Builder
	n := 4 + rng.IntN(9)
	text.WriteString("topology:\n  nodes:\n")
	for i := range n {
		fmt.Fprintf(&text, "    - {name: n%d, cache: {size: %d}}\n", i, rng.IntN(5))
	}
	if extra {
		text.WriteString("    - {name: extra}\n")
	}
	text.WriteString("  links:\n")
	for i := 1; i < n; i++ {
		for _, j := range rng.Perm(i)[:min(i, 1+rng.IntN(2))] {
			fmt.Fprintf(&text, "    - {from: n%d, to: n%d, delay: %dms, jitter: %dus, cost: %d}\n", i, j, 1+rng.IntN(20), rng.IntN(2)*900, 1+rng.IntN(2))
		}
	}
	if extra {
		fmt.Fprintf(&text, "    - {from: n1, to: extra, loss: 50%%}\n    - {from: n2, to: extra, loss: 50%%, cost: 100}\nevents: [{at: 1500ms, node: extra, down: true}]\n")
	}
	fmt.Fprintf(&text, "catalogs: [{objects: 15, rate: 30, origins: [n0, n%d], consumers: ['n*']}]\n", 1+rng.IntN(n-1))
	fmt.Fprintf(&text, "run: {warmup: 0s, duration: 3s}\nseed: %d\n", rng.IntN(1000))
	return text.String()
}

func TestNoCombinationLosesARequest(t *testing.T) {
	placements := []string{"lce", "lcd", "none", "demote", "dedup", "neighbor-absent", "parent-absent", "probcache"}
	for i, forwarding := range append(schemes.Names(node.ForwardingRole), "cls") {
		t.Run(forwarding, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, uint64(i)))
			var aggregated int64
			for round := range 32 {
				set := []string{"forwarding=" + forwarding, "cache.placement=" + placements[round%len(placements)]}
				switch forwarding {
				case "cls":
					set = []string{"cache.placement=cls"}
				case "hash", "cinc": // they bring their own
					set = set[:1]
				}
				lossy := round >= 24
				text := randomLab(rng, lossy)
				report := simtest.Run(t, text, set...)
				all := report.Requests.Measured()
				aggregated += all.Outcomes[meter.Aggregated]
				pending := slices.ContainsFunc(report.Nodes, func(n meter.Node) bool { return n.Pending > 0 || n.Total.Expired > 0 })
				if all.Outcomes[meter.Failed] > 0 || pending && !lossy {
					t.Fatalf("%d of %d failed; left in a PIT: %v\n%s\n%s", all.Outcomes[meter.Failed], all.Requests(), pending, set, text)
				}
			}
			if aggregated == 0 {
				t.Error("no Interests overlapped")
			}
		})
	}
}

func TestMixedForwardingLosesNoRequest(t *testing.T) {
	names, rng := schemes.Names(node.ForwardingRole), rand.New(rand.NewPCG(2, 2))
	for range 60 {
		text := randomLab(rng, false)
		var set []string
		for i := range strings.Count(text, "{name:") {
			set = append(set, fmt.Sprintf("topology.nodes.%d.forwarding=%s", i, names[rng.IntN(len(names))]))
		}
		if all := simtest.Run(t, text, set...).Requests.Measured(); all.Outcomes[meter.Failed] > 0 {
			t.Fatalf("%d of %d failed\n%s\n%s", all.Outcomes[meter.Failed], all.Requests(), set, text)
		}
	}
}

func TestHashIsOneLargeCache(t *testing.T) {
	const workload = "\ncatalogs: [{objects: 10000, rate: 1}]\nrun: {warmup: 2000s, duration: 8000s}"
	ratio := func(r *meter.Report) float64 {
		all := r.Requests.Measured()
		return float64(all.Outcomes[meter.Cache]) / float64(all.Requests())
	}
	spread := simtest.Run(t, "topology: {generator: {kind: tree, depth: 3, fanout: 2}, nodes: [{name: r2, cache: {size: 400}}]}\nforwarding: hash"+workload)
	single := simtest.Run(t, "topology: {generator: {kind: line, nodes: 2}}\ncache: {size: 1700}"+workload, "catalogs.0.rate=8")
	if a, b := ratio(spread), ratio(single); math.Abs(a-b) > 0.02 {
		t.Errorf("hit ratio %.4f, and %.4f with one cache", a, b)
	}
	var keys []uint64
	for _, n := range spread.Nodes {
		for _, key := range n.Keys {
			keys = append(keys, uint64(key))
		}
	}
	if slices.Sort(keys); len(keys) != 1700 || len(slices.Compact(keys)) != 1700 {
		t.Errorf("%d chunks are cached, want 1700 different ones", len(keys))
	}
}
