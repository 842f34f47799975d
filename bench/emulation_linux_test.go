package bench

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
)

// runEmulated runs a lab file's text, and requires every request to be answered.
func runEmulated(b *testing.B, runtime, lab string) result.Run {
	r := rig.New(b, runtime)
	p := r.Start("run", r.File("lab.yaml", lab), "--name", r.Name, "--runtime", runtime, "--json")
	run := rig.JSON[result.Result](b, p.WaitFor(30*time.Minute)).Runs[0]
	if run.Requests == 0 || run.FailedRatio > 0 {
		b.Fatalf("%d requests, of which %v failed; drops %+v", run.Requests, run.FailedRatio, run.Drops)
	}
	r.WantNothingLeft(runtime)
	b.ReportMetric(0, "ns/op")
	return run
}

// addedLatency sends 20 requests a second along a line with no caching, and
// returns by how many ms the median exceeds what its links add up to.
func addedLatency(b *testing.B, runtime string, delaysMs []int) (added float64) {
	lab := "cache: {placement: none}\nrun: {warmup: 2s, duration: 15s}\n" +
		"catalogs: [{prefix: /lab, objects: 1000000, popularity: {kind: zipf, alpha: 0}, rate: 20}]\ntopology:\n  links:\n"
	links := 0
	for i, d := range delaysMs {
		lab += fmt.Sprintf("    - {from: r%d, to: r%d, delay: %dms}\n", i, i+1, d)
		links += 2 * d
	}
	for b.Loop() {
		added += runEmulated(b, runtime, lab).LatencyMs.P50 - float64(links)
	}
	return added / float64(b.N)
}

// BenchmarkCrossing is the latency that each crossing of a link adds to its
// delay, with the router behind it: over ten links of 1 ms, and ten of none.
func BenchmarkCrossing(b *testing.B) {
	for _, runtime := range []string{"netns", "docker"} {
		for _, delay := range []int{1, 0} {
			b.Run(fmt.Sprintf("%s/%dms", runtime, delay), func(b *testing.B) {
				b.ReportMetric(addedLatency(b, runtime, slices.Repeat([]int{delay}, 10))/20, "ms/crossing")
			})
		}
	}
}

// BenchmarkLine is the median latency over links that add up to 36 ms there and back.
func BenchmarkLine(b *testing.B) {
	b.ReportMetric(36+addedLatency(b, "docker", []int{10, 2, 2, 2, 2}), "median-ms")
}

// BenchmarkLargeLab runs a random tree whose leaves each ask once a second for
// 10 s, and fails if a request does. The time is the whole command's.
func BenchmarkLargeLab(b *testing.B) {
	for _, c := range []struct {
		runtime string
		routers int
	}{{"docker", 200}, {"docker", 500}, {"netns", 1000}, {"netns", 2000}} {
		b.Run(fmt.Sprint(c.runtime, "/", c.routers), func(b *testing.B) {
			for b.Loop() {
				run := runEmulated(b, c.runtime, fmt.Sprintf(`topology:
  generator: {kind: random-tree, nodes: %d, depth: 6}
catalogs: [{prefix: /lab, rate: 1}]
run: {warmup: 2s, duration: 10s}
`, c.routers))
				b.ReportMetric(float64(run.Requests), "requests")
				b.ReportMetric(run.LatenessMs.P99, "late-p99-ms")
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s")
		})
	}
}
