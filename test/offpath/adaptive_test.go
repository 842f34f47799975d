package offpath_test

import (
	"math"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func TestASFFindsTheFasterPathAndFollowsIt(t *testing.T) {
	// The routes take the way through a, which starts as the slower. The other way is as long, or one link longer.
	for _, other := range []string{"{from: b, to: o}", "{from: b, to: b2, delay: 1ms}, {from: b2, to: o, delay: 1ms}"} {
		lab := testenv.File(t, "lab.yaml", `
topology:
  links: [{from: o, to: a, delay: 30ms}, {from: a, to: c}, {from: c, to: b}, `+other+`]
cache: {size: 0}
forwarding: asf
catalogs: [{origins: [o], consumers: [c], popularity: uniform, objects: 100000, lifetime: 500ms}]
events:
  - {at: 10s, link: [c, b], delay: 100ms}
  - {at: 20s, link: [c, b], delay: 5ms}
  - {at: 30s, link: [c, b], loss: 100%}
run: {warmup: 0s, duration: 40s, transient: true}
`)
		run := testenv.JSON[result.Result](t, "run", lab, "--runtime", "sim").Runs[0]
		for second, want := range map[int]float64{3: 8, 9: 8, 14: 64, 19: 64, 23: 14, 29: 14, 34: 64, 39: 64} {
			if got := run.Timeline[second]; math.Abs(got.MeanLatencyMs-want) > 0.01 || got.FailedRatio > 0 {
				t.Errorf("with %s, second %d has %+v; want %v ms", other, second, got, want)
			}
		}
	}
}
