package run

import (
	"math"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/study/experiment"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// Icarus is a simulator that shares no code with ndnlab. Its figures are means of five seeds.
func TestAgreesWithIcarus(t *testing.T) {
	for _, row := range rows(t, testenv.Shared(t, "reference/icarus.csv")) {
		t.Run(strings.Join([]string{row["lab"], row["placement"], row["replacement"]}, "-"), func(t *testing.T) {
			t.Parallel()
			l, err := lab.Load(testenv.Shared(t, "reference/"+row["lab"]+".yaml"),
				lab.Options{Set: []string{"cache.placement=" + row["placement"], "cache.replacement=" + row["replacement"]}})
			if err != nil {
				t.Fatal(err)
			}
			r, err := experiment.Run(t.Context(), l, experiment.Options{Runtime: "sim"})
			if err != nil {
				t.Fatal(err)
			}
			run := r.Runs[0]
			hits, hops, latency := run.CacheHitRatio-number(t, row["cacheHitRatio"]), run.MeanHops/number(t, row["meanHops"])-1, run.LatencyMs.Mean/number(t, row["meanLatencyMs"])-1
			t.Logf("hit ratio %+.4f, hops %+.2f%%, latency %+.2f%%", hits, 100*hops, 100*latency)
			if math.Abs(hits) > 0.01 || math.Abs(hops) > 0.02 || math.Abs(latency) > 0.02 {
				t.Errorf("too far from %v", row)
			}
			// ProbCache alone has not settled by then: on the line, eight times
			// the warm-up raises its hit ratio from 0.546 to 0.572.
			if row["placement"] != "probcache" && len(run.Warnings) > 0 {
				t.Errorf("false alarm: %q", run.Warnings)
			}
		})
	}
}
