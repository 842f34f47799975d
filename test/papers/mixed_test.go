package papers_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

var placements = []string{"hot", "hotrr", "cpbsc", "st-both", "st-up", "st-down"}

func TestARouterWithAnotherSchemePassesTheTagOn(t *testing.T) {
	for _, other := range []string{"hotrr", "cpbsc", "st-both", "lce"} {
		for _, hottest := range []string{"r1", "r3"} {
			p := newPath(t, "hot", [3]int{100, 100, 100}, "topology.nodes.2.cache.placement="+other)
			object := p.fresh("r3", 1)
			p.again("r2", object, 50) // its Score is nothing to the others
			p.again(hottest, object, 3)
			p.until(1)
			want := map[string]string{"r1": "r1 r2", "r3": "r2 r3"}[hottest]
			p.wantHolders(p.fresh("r3", 1), want, other+" between two with hot")
		}
	}
}

func TestAnyMixAnswersEveryRequest(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		var nodes []string
		for n := 2; n <= 9; n++ {
			nodes = append(nodes, fmt.Sprintf("{name: r%d, cache: {size: %d, placement: %s, replacement: %s}}", n,
				rapid.IntRange(0, 6).Draw(rt, "size"), rapid.SampledFrom(placements).Draw(rt, "placement"),
				rapid.SampledFrom([]string{"lru", "value"}).Draw(rt, "replacement")))
		}
		// Few names and slow links, so that Interests for one name overlap.
		report := simtest.Run(t, fmt.Sprintf(`
topology: {generator: {kind: grid, rows: 3, columns: 3}, link: {delay: 20ms}, nodes: [%s]}
forwarding: %s
catalogs: [{objects: 20, consumers: all, rate: 20}]
run: {warmup: 0s, duration: 2s}
`, strings.Join(nodes, ", "), rapid.SampledFrom([]string{"best-route", "flood"}).Draw(rt, "forwarding")))
		if all := report.Requests.Total(); all.Requests() == 0 || all.Outcomes[meter.Failed] > 0 {
			rt.Fatalf("outcomes %v", all.Outcomes)
		}
	})
}
