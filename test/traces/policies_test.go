package traces_test

import (
	"cmp"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/node"
	_ "github.com/ndnlab/ndnlab/node/forwarding"
	_ "github.com/ndnlab/ndnlab/node/placement"
	_ "github.com/ndnlab/ndnlab/node/replacement"
)

func TestPoliciesMatchTheReference(t *testing.T) {
	t.Parallel()
	settings := map[[4]string][]map[string]string{}
	for _, row := range readTable(t, testenv.Shared(t, "reference/policies.csv"), ',') {
		// The reference departs from the paper here.
		if key := [4]string{row["kind"], row["seed"], row["capacity"], row["unit"]}; row["policy"] != "tinylfu" || row["kind"] != "fade" {
			settings[key] = append(settings[key], row)
		}
	}
	for key, rows := range settings {
		text, err := exec.Command(testenv.Tool(t, "python3"), testenv.Shared(t, "reference/make-trace.py"), key[0], key[1]).Output()
		testenv.Must(t, err)
		var policies []string
		for _, row := range rows {
			policies = append(policies, row["policy"])
		}
		flags := []string{"--set", "cache.size=" + key[2] + "B"}
		if key[3] == "objects" {
			flags = []string{"--set", "cache.size=" + key[2], "--set", "trace.sizes=ignore"}
		}
		for i, r := range sweep(t, testenv.File(t, "t.csv", string(text)), append(flags, "--sweep", "cache.replacement="+strings.Join(policies, ","))...) {
			for figure, got := range map[string]float64{"hitRatio": r.CacheHitRatio, "byteHitRatio": r.ByteHitRatio} {
				want, _ := strconv.ParseFloat(rows[i][figure], 64)
				if math.Abs(got-want) > cmp.Or(map[string]float64{"tinylfu": 0.01}[policies[i]], 0.0005) {
					t.Errorf("%v: the %s is %.4f", rows[i], figure, got)
				}
			}
		}
	}
}

func names(role node.Role) string { return strings.Join(schemes.Names(role), ",") }

func TestNoReplacementBeatsBelady(t *testing.T) {
	t.Parallel()
	// Its future must be that of the run's own seed.
	lab := oneCache(t, "catalogs: [{objects: 200, rate: 1}]\nrun: {warmup: 0s, duration: 3000s, transient: true}")
	for _, size := range []string{"2", "7", "40"} {
		runs := sweep(t, lab, "--set", "cache.size="+size, "--set", "topology.link.delay=1us", "--repeat", "2", "--sweep", "cache.replacement="+names(node.ReplacementRole))
		best := map[uint64]float64{}
		for _, r := range runs {
			if r.Params.Text("cache.replacement") == "belady" {
				best[r.Seed] = r.CacheHitRatio
			}
		}
		for _, r := range runs {
			if r.Params.Text("cache.replacement") != "belady" && r.CacheHitRatio >= best[r.Seed] {
				t.Errorf("in a cache of %s, %v has %v, and belady %v", size, r.Params, r.CacheHitRatio, best[r.Seed])
			}
		}
	}
}

func TestEverySchemeWorksInCachesOfBytesAndInShares(t *testing.T) {
	t.Parallel()
	const grid = "topology: {generator: {kind: grid, rows: 2, columns: 3}}\ncache: {size: 150kB}\n"
	lab := testenv.File(t, "lab.yaml", grid+"trace: "+zipfTrace(t, 4000, 200))
	shared := testenv.File(t, "lab.yaml", grid+"catalogs: [{prefix: /a, objects: 900}, {prefix: /b, objects: 300}]\nrun: {warmup: 0s, duration: 30s, transient: true}")
	replacements := "cache.replacement=" + names(node.ReplacementRole)
	for _, r := range slices.Concat(
		sweep(t, lab, "--sweep", replacements), sweep(t, lab, "--sweep", "cache.placement="+names(node.PlacementRole)), sweep(t, lab, "--sweep", "forwarding="+names(node.ForwardingRole)),
		sweep(t, shared, "--sweep", replacements, "--sweep", "cache.sharing=fixed,adaptive"),
	) {
		if r.FailedRatio > 0 || r.CacheHitRatio < 0.05 && r.Params.Text("cache.placement") != "none" {
			t.Errorf("%v: %v failed, and %v hit", r.Params, r.FailedRatio, r.CacheHitRatio)
		}
	}
}
