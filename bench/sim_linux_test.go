package bench

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// simTree is 15 caches of 100 chunks with the origin behind the root: 700,000 requests.
const simTree = `
topology:
  generator: {kind: tree, depth: 3, fanout: 2}
  nodes: [{name: origin, cache: {size: 0}}]
  links: [{from: r1, to: origin, delay: 10ms}]
catalogs: [{objects: 10000, origins: [origin], rate: 0.5}]
run: {warmup: 75000s, duration: 100000s}
`

func ownCPU(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkSim runs simTree on one core, planning and warm-up included.
// NDNLAB_ICARUS is a Python that can import icarus, to run the same lab beside it.
func BenchmarkSim(b *testing.B) {
	var peerRate, peerHits float64
	b.Run("Icarus", func(b *testing.B) {
		python, total := testenv.Peer(b, "NDNLAB_ICARUS"), 0.0
		for b.Loop() {
			cmd := exec.Command(python, "testdata/icarus_tree.py")
			cmd.Stderr = os.Stderr
			out, err := cmd.Output()
			var seconds float64
			if _, scanErr := fmt.Sscan(string(out), &seconds, &peerHits); err != nil || scanErr != nil {
				b.Fatal(err, scanErr)
			}
			total += seconds
		}
		peerRate = 700000 * float64(b.N) / total
		b.ReportMetric(peerRate, "requests/CPU-s")
	})
	b.Run("ndnlab", func(b *testing.B) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		var requests *meter.Requests
		before := ownCPU(b)
		for b.Loop() {
			requests = simtest.Run(b, simTree).Requests
		}
		rate := float64(requests.Total().Requests()) * float64(b.N) / (ownCPU(b) - before).Seconds()
		b.ReportMetric(rate, "requests/CPU-s")
		if peerRate == 0 {
			return
		}
		b.ReportMetric(rate/peerRate, "x-Icarus")
		measured := requests.Measured()
		if hits := float64(measured.Outcomes[meter.Cache]) / float64(measured.Requests()); math.Abs(hits-peerHits) > 0.01 {
			b.Errorf("the hit ratios are %.4f and %.4f, so the labs are not the same", hits, peerHits)
		}
	})
}

// BenchmarkSimGrowth runs the command on a lab, and on the same with ten times
// as much of one thing. It reports the ratios of CPU time and of peak memory.
func BenchmarkSimGrowth(b *testing.B) {
	const lab = "topology: {generator: {kind: %s, nodes: %d}}\ncache: {placement: %s}\ncatalogs: [{objects: %d, rate: 1}]\nrun: {warmup: 0s, duration: %ds, transient: true}"
	for _, c := range []struct {
		name string
		lab  func(times int) string
	}{
		{"requests", func(k int) string { return fmt.Sprintf(lab, "star", 101, "lce", 10000, 10000*k) }},
		{"objects", func(k int) string { return fmt.Sprintf(lab, "star", 101, "lce", 1e7*k, 10000) }},
		{"routers", func(k int) string { return fmt.Sprintf(lab, "barabasi-albert", 10000*k, "lce", 10000, 20) }},
		{"centrality", func(k int) string { return fmt.Sprintf(lab, "barabasi-albert", 10000*k, "cl4m", 10000, 1) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			var cpu, megabytes [2]float64
			for b.Loop() {
				for i, times := range []int{1, 10} {
					cpu[i], megabytes[i] = simulate(b, c.lab(times))
				}
			}
			b.ReportMetric(cpu[1]/cpu[0], "x-CPU")
			b.ReportMetric(megabytes[1]/megabytes[0], "x-memory")
			b.ReportMetric(cpu[1], "CPU-s")
			b.ReportMetric(megabytes[1], "peak-MB")
		})
	}
}

func simulate(b *testing.B, lab string) (cpu, megabytes float64) {
	out, cpu, megabytes := cost(b, testenv.Binary(b), "run", testenv.File(b, "lab.yaml", lab), "--runtime", "sim", "--json")
	var result struct {
		Runs []struct{ FailedRatio float64 }
	}
	if err := json.Unmarshal(out, &result); err != nil || result.Runs[0].FailedRatio > 0 {
		b.Fatal(err, result)
	}
	return cpu, megabytes
}

// cost runs a program, and returns its output, its CPU seconds and its peak memory.
func cost(b *testing.B, program string, args ...string) (out []byte, cpu, megabytes float64) {
	cmd := exec.Command(program, args...)
	cmd.Dir = b.TempDir()
	out, err := cmd.Output()
	testenv.Must(b, err)
	state := cmd.ProcessState
	return out, (state.UserTime() + state.SystemTime()).Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}
