package steady_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func TestProbCacheBeatsLCDOnceSteady(t *testing.T) {
	t.Parallel()
	flags := []string{"--set", "cache.size=25", "--sweep", "cache.placement=lcd,probcache", "--repeat", "5"}
	d := sweep(t, "tree", flags...).Summary.Differences[0]
	near(t, "the gain", d.Metrics["cacheHitRatio"].Mean, 0.03, 0.01)
	if d.Unsteady || !slices.Contains(d.Significant, "cacheHitRatio") {
		t.Errorf("%+v", d)
	}
	early := append([]string{"run", "tree", "--set", "run.warmup=5s"}, flags...)
	for transient, starred := range map[string]bool{"false": false, "true": true} {
		out := testenv.Run(t, t.TempDir(), append(early, "--set", "run.transient="+transient)...).Stdout
		if strings.Contains(out, "-0.043 ±0.015*") != starred || strings.Contains(out, "run.warmup to auto") == starred {
			t.Errorf("with transient: %s\n%s", transient, out)
		}
	}
}

// The levels are from warm-ups of 20 million requests.
func TestAutoReachesTheLongRunsLevel(t *testing.T) {
	for _, c := range []struct {
		lab, placement string
		size           int
		level          float64
	}{
		{"tree", "cerc", 50, 0.638},
		{"tree", "st-both", 100, 0.646},  // it drops, and then rises
		{"line", "probcache", 50, 0.577}, // it rests at 0.54 until the farthest cache has filled
	} {
		t.Run(c.placement, func(t *testing.T) {
			t.Parallel()
			r := run(t, c.lab, "cache.placement="+c.placement, fmt.Sprint("cache.size=", c.size), "run.duration=500s")
			if near(t, "the hit ratio", r.CacheHitRatio, c.level, 0.01); !*r.Steady || len(r.Warnings) > 0 {
				t.Errorf("steady is %v, with %q", *r.Steady, r.Warnings)
			}
		})
	}
}

func TestAGivenWarmUpIsJudged(t *testing.T) {
	for settings, steady := range map[string]bool{
		"run.warmup=5s": true,
		"run.warmup=0s;run.duration=2s;cache.size=200":                         false,
		"run.warmup=40s;cache.placement=probcache;cache.size=100":              false,
		"run.warmup=100s;cache.placement=st-both;cache.size=100":               false,
		"run.warmup=60s;cache.replacement=perfect-lfu":                         false,
		"run.warmup=600s;cache.placement=probcache;cache.size=25":              true,
		"run.warmup=20s;events=[{at: 1s, shift: 500}]":                         true,
		"run.warmup=20s;run.duration=2000s;cache.placement=lcd":                true,
		"run.warmup=5s;catalogs.0.rate=0.01;run.duration=5000s;cache.size=500": false,
	} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			if r := run(t, "tree", strings.Split(settings, ";")...); *r.Steady != steady || warns(r, "run.warmup to auto") == steady {
				t.Errorf("steady is %v, with %q", *r.Steady, r.Warnings)
			}
		})
	}
}

func TestWarmUpsOfAnyLengthLeaveTheSameRequests(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	r := sweep(t, "tree", "--sweep", "cache.placement=lce,admit", "--set", "events=[{at: 5s, shift: 100}, {at: 8s, crowd: {objects: 2, rate: 20, for: 1s}}]", "--out", dir, "--log-requests")
	asked := func(n int) (requests []string) {
		text, err := os.ReadFile(filepath.Join(dir, fmt.Sprintf("requests-%d.csv", n+1)))
		testenv.Must(t, err)
		for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
			var at float64
			var rest string
			_, err := fmt.Sscanf(line, "%f,%s", &at, &rest)
			testenv.Must(t, err)
			requests = append(requests, fmt.Sprintf("%.3f %s", at-r.Runs[n].WarmupSeconds+1e-10, strings.Split(rest, ",")[:2]))
		}
		return slices.Sorted(slices.Values(requests))
	}
	if a, b := r.Runs[0], r.Runs[1]; a.WarmupSeconds == b.WarmupSeconds || !slices.Equal(asked(0), asked(1)) || b.Events[0].AtSeconds != b.WarmupSeconds+5 {
		t.Errorf("after %v s and %v s: %d and %d requests, and the events %v", a.WarmupSeconds, b.WarmupSeconds, a.Requests, b.Requests, b.Events)
	}
	if diff := cmp.Diff(r.Runs, sweep(t, filepath.Join(dir, "resolved.yaml")).Runs); diff != "" {
		t.Errorf("resolved.yaml gives another result: %.1000s", diff)
	}
}

func TestAutoIsTheDefaultWithoutEvents(t *testing.T) {
	t.Parallel()
	const text = "topology: {generator: {kind: line, nodes: 2}}\n"
	if r := run(t, testenv.File(t, "a.yaml", text)); r.WarmupSeconds < 1000 || !*r.Steady {
		t.Errorf("%v s of warm-up", r.WarmupSeconds)
	}
	if r := run(t, testenv.File(t, "a.yaml", text+"events: [{at: 15s, shift: 1}]")); r.WarmupSeconds != 10 {
		t.Errorf("%v s of warm-up with an event", r.WarmupSeconds)
	}
}
