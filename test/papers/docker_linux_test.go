//go:build long

package papers_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
)

// The built-in labs, made small enough to fill their caches in seconds.
var shrunk = []struct {
	lab, value string // that some router must report
	rateKey    string
	rate       float64
	set        []string
}{
	{"hotrr", "hotrr.score", "rate", 40, []string{"topology.generator.nodes=10", "topology.generator.depth=4", "catalogs.0.consumers=leaves", "catalogs.0.objects=300", "cache.size=15"}},
	{"cpbsc", "cpbsc.pressure", "totalRate", 100, []string{"topology.generator.nodes=12", "catalogs.0.origins=[r12]", "catalogs.0.objects=300", "cache.size=10"}},
	{"st", "st-both.wins", "rate", 15, nil},
}

func TestDockerGivesTheHitRatioOfSim(t *testing.T) {
	const tolerance = 0.02
	// The runs mostly wait, so more go at once than t.Parallel would allow.
	var all errgroup.Group
	for _, c := range shrunk {
		all.Go(func() error {
			t.Run(c.lab, func(t *testing.T) {
				r := rig.New(t, "docker")
				// A stall of the host reorders requests, which changes the figures by
				// chance. A fault changes them again at a gentler pace.
				for _, slower := range []float64{1, 3} {
					set := slices.Concat(c.set, []string{
						fmt.Sprintf("catalogs.0.%s=%v", c.rateKey, c.rate/slower),
						fmt.Sprintf("run={warmup: %vs, duration: %vs}", 4*slower, 16*slower),
					})
					sim, lce := simulate(t, c.lab, set...).Metrics, simulate(t, c.lab, append(set, "cache.placement=lce")...).Metrics
					if sim["cacheHitRatio"]-lce["cacheHitRatio"] < 2*tolerance {
						t.Fatalf("this lab would not show that tags are lost: %v against %v", sim["cacheHitRatio"], lce["cacheHitRatio"])
					}
					run := inDocker(t, r, c.lab, set)
					if float64(run.Requests) != sim["requests"] || !slices.ContainsFunc(run.Nodes, func(n result.Node) bool { return n.Values[c.value] > 0 }) {
						t.Fatalf("%d requests against %v, or no router reports %s", run.Requests, sim["requests"], c.value)
					}
					t.Logf("hit ratio %.4f in Docker, %.4f in sim, %.4f with lce; %v failed", run.CacheHitRatio, sim["cacheHitRatio"], lce["cacheHitRatio"], run.FailedRatio)
					if math.Abs(run.CacheHitRatio-sim["cacheHitRatio"]) <= tolerance && run.FailedRatio == 0 {
						return
					}
				}
				t.Error("Docker and sim disagree")
			})
			return nil
		})
	}
	_ = all.Wait() // failures have gone to t
}

func inDocker(t *testing.T, r *rig.Rig, lab string, set []string) result.Run {
	t.Helper()
	args := []string{"run", lab, "--json", "--name", r.Name, "--runtime", "docker"}
	for _, s := range set {
		args = append(args, "--set", s)
	}
	return rig.JSON[result.Result](t, r.Start(args...).WaitFor(3*rig.Patience)).Runs[0]
}
