package steady_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// From empty caches these would have far fewer hits in so short a run. Requests
// last longer than a stall of the host, and the long link has some under way at the handover.
const warmLab = `
topology:
  generator: {kind: ring, nodes: 4}
  links: [{from: r1, to: r2, delay: 200ms}]
cache: {size: 100}
catalogs: [{objects: 500, consumers: [r2, r3, r4], rate: 40, lifetime: 30s}]
run: {duration: 3s}
`

func TestEmulationStartsWarm(t *testing.T) {
	var trace strings.Builder
	for i := range 3000 {
		trace.WriteString(strings.NewReplacer("T", strconv.Itoa(10*i), "N", strconv.Itoa(i%90)).Replace("Tms,r3,nN\n"))
	}
	for name, flags := range map[string]string{
		"auto":     "--set cache.placement=admit",
		"messages": "--warm-start --set run.warmup=100s --set cache.placement=demote --set forwarding=index --set events=[{at:\t9s,link:\t[r3,r4],down:\ttrue}]",
		"trace":    "--set run.warmup=auto --set trace=" + testenv.File(t, "t.csv", trace.String()),
	} {
		t.Run(name, func(t *testing.T) {
			r := rig.New(t, "netns")
			file := testenv.File(t, "lab.yaml", warmLab)
			virtual := sweep(t, file, strings.Split(flags, " ")...).Runs[0]
			args := append([]string{"run", file, "--runtime", "netns", "--name", r.Name, "--json"}, strings.Split(flags, " ")...)
			got := rig.JSON[result.Result](t, r.Run(args...)).Runs[0]
			if got.Requests != virtual.Requests || got.WarmupSeconds != virtual.WarmupSeconds || got.FailedRatio > 0 || virtual.CacheHitRatio < 0.55 {
				t.Errorf("%d requests after %v s, of which %v failed; in sim %d after %v s, with the hit ratio %v",
					got.Requests, got.WarmupSeconds, got.FailedRatio, virtual.Requests, virtual.WarmupSeconds, virtual.CacheHitRatio)
			}
			near(t, "the origin's load", got.OriginLoad, virtual.OriginLoad, 0.05)
		})
	}
}
