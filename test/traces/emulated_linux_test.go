package traces_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
)

// A stall of the host can make two requests overlap, which moves the ratios a little.
func TestSizesAndPoliciesInContainers(t *testing.T) {
	file := zipfTrace(t, 400, 60)
	for name, flags := range map[string]string{
		"belady":  "--set cache.replacement=belady --set cache.size=100kB",
		"chunked": "--set cache.replacement=s3fifo --set cache.size=200kB --set trace.chunked=true --set catalogs.0.window=20",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, flags := rig.New(t, "docker"), strings.Fields(flags+" --set catalogs.0.lifetime=30s")
			want := sweep(t, file, flags...)[0]
			out := r.Run(append([]string{"run", file, "--runtime", "docker", "--name", r.Name, "--json"}, flags...)...)
			got := rig.JSON[result.Result](t, out).Runs[0]
			if got.Requests != want.Requests || got.FailedRatio > 0 || math.Abs(got.OriginLoad-want.OriginLoad) > 0.08 || math.Abs(float64(got.Links[0].Bytes)/float64(want.Links[0].Bytes)-1) > 0.15 {
				t.Errorf("%+v with %d bytes; in sim %+v with %d", got.Metrics, got.Links[0].Bytes, want.Metrics, want.Links[0].Bytes)
			}
			if strings.Contains(out.Stderr, "cut short") == (name == "chunked") {
				t.Errorf("the notes are %q", out.Stderr)
			}
		})
	}
}
