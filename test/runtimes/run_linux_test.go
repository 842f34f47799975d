package runtimes

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// line is five caches of 50 in a row, 18 ms from the origin.
const line = `topology:
  nodes: [{name: r1}, {name: r2}, {name: r3}, {name: r4}, {name: r5}, {name: origin, cache: {size: 0}}]
  links:
    - {from: r1, to: r2}
    - {from: r2, to: r3}
    - {from: r3, to: r4}
    - {from: r4, to: r5}
    - {from: r5, to: origin, delay: 10ms}
cache: {size: 50}
catalogs:
  - {prefix: /lab, objects: 1000, origins: [origin], consumers: [r1], rate: 100}
`

func lineFile(t *testing.T, r *rig.Rig) string {
	reference := filepath.Join(testenv.Root(t), "..", "shared", "reference", "line.yaml")
	if _, err := os.Stat(reference); err == nil {
		return reference
	}
	return r.File("line.yaml", line)
}

func launch(r *rig.Rig, runtime, lab string, set ...string) *rig.Process {
	args := []string{"run", lab, "--json", "--name", r.Name, "--runtime", runtime}
	for _, s := range set {
		args = append(args, "--set", s)
	}
	return r.Start(args...)
}

// finish requires a whole run in which no request failed.
func finish(t *testing.T, p *rig.Process) result.Run {
	t.Helper()
	run := rig.JSON[result.Result](t, p.WaitFor(2*rig.Patience)).Runs[0]
	if run.Partial || run.Requests == 0 || run.FailedRatio != 0 {
		t.Fatalf("%s: partial %v, %d requests, failed %v, drops %+v", run.Runtime, run.Partial, run.Requests, run.FailedRatio, run.Drops)
	}
	return run
}

func TestALineInDockerAgreesWithIcarus(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	run := finish(t, launch(r, "docker", lineFile(t, r), "catalogs.0.rate=100", "run.warmup=5s", "run.duration=40s"))
	r.WantNothingLeft("docker")
	between(t, "cache hits and aggregated", run.CacheHitRatio+run.AggregatedRatio, 0.273-0.04, 0.273+0.04)

	var hits, aggregated, produced int64
	arriving := run.Requests
	for _, n := range run.Nodes {
		if n.Interests != arriving {
			t.Errorf("%s counts %d Interests, and %d were sent to it", n.Name, n.Interests, arriving)
		}
		arriving -= n.Hits + n.Aggregated
		hits, aggregated, produced = hits+n.Hits, aggregated+n.Aggregated, produced+n.Produced
	}
	count := func(ratio float64) int64 { return int64(math.Round(ratio * float64(run.Requests))) }
	routers, consumers := [3]int64{hits, aggregated, produced}, [3]int64{count(run.CacheHitRatio), count(run.AggregatedRatio), count(run.OriginHitRatio)}
	if routers != consumers {
		t.Errorf("hits, aggregated and produced: %v by the routers, %v by the consumer", routers, consumers)
	}
}

func TestLatencyIsThatOfTheLinks(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	run := finish(t, launch(r, "docker", lineFile(t, r), "cache.placement=none", "catalogs.0.rate=10", "run.warmup=0s", "run.duration=5s"))
	between(t, "median latency in ms", run.LatencyMs.P50, 36*0.99, 54+30*run.LatenessMs.P95)
}

func TestOneNameAskedForInTurnHitsAllButOnce(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	rig.JSON[struct{}](t, r.Run("up", r.Line(3), "--idle", "--runtime", "docker", "--json"))
	if got := r.Containers("r2"); len(got) != 1 {
		t.Errorf("r2's containers: %v", got)
	}
	var outcomes []string
	for range 5 {
		outcomes = append(outcomes, rig.JSON[struct{ Outcome string }](t, r.Run("get", r.Name, "r3", "/lab/r1/7/seg=0", "--json")).Outcome)
	}
	if got := strings.Join(outcomes, " "); got != "origin cache cache cache cache" {
		t.Errorf("outcomes: %s", got)
	}
	rig.JSON[struct{}](t, r.Run("down", "--json"))
	rig.Eventually(t, "left after down", func() []string { return r.Left("docker") })
}

func TestTreeIsTheSameInEveryRuntime(t *testing.T) {
	t.Parallel()
	rigs, started := map[string]*rig.Rig{}, map[string]*rig.Process{}
	for _, name := range []string{"sim", "docker", "netns"} {
		rigs[name] = rig.New(t, name)
		started[name] = launch(rigs[name], name, "tree")
	}
	sim := finish(t, started["sim"])
	for _, name := range []string{"docker", "netns"} {
		run := finish(t, started[name])
		rigs[name].WantNothingLeft(name)
		between(t, name+": requests", run.Requests, sim.Requests, sim.Requests)
		// A busy machine is late by what the run measured, and so more requests join pending ones.
		late := 3 * run.LatenessMs.Mean * (2*run.MeanHops + 1)
		joined := max(0, run.AggregatedRatio-sim.AggregatedRatio)
		between(t, name+": origin hit ratio", run.OriginHitRatio, sim.OriginHitRatio-0.01-joined, sim.OriginHitRatio+0.01)
		between(t, name+": cache hit ratio", run.CacheHitRatio, sim.CacheHitRatio-0.01-joined, sim.CacheHitRatio+0.01)
		between(t, name+": mean latency", run.LatencyMs.Mean, 0.95*sim.LatencyMs.Mean, 1.05*sim.LatencyMs.Mean+late)
	}
}
