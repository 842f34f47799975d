//go:build long

package faults

import (
	"os"
	"regexp"
	"syscall"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
)

// signalR2 signals the lab's middle router.
func signalR2(t *testing.T, r *rig.Rig, runtime string, sig syscall.Signal) {
	t.Helper()
	if runtime == "docker" {
		command := map[syscall.Signal]string{syscall.SIGKILL: "kill", syscall.SIGSTOP: "pause"}[sig]
		rig.Docker(t, command, r.Containers("r2")[0])
		return
	}
	second := regexp.MustCompile(`NDNLAB_ROUTER=\w+\.1\x00`)
	for pid, env := range r.Processes() {
		if second.MatchString(env) && syscall.Kill(pid, sig) == nil {
			return
		}
	}
	t.Fatal("r2 has no process")
}

func TestAKilledRouterEndsTheRun(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		p := measuring(r, runtime)
		signalR2(t, r, runtime, syscall.SIGKILL)
		wantFailure(t, p.Wait(), 1, `router "r2"`, "last log lines")
		wantPartial(t, r)
		r.WantNothingLeft(runtime)
	})
}

func TestAFrozenRouterEndsTheRun(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		p := measuring(r, runtime)
		signalR2(t, r, runtime, syscall.SIGSTOP)
		wantFailure(t, p.Wait(), 1, `router "r2"`)
		wantPartial(t, r)
		r.WantNothingLeft(runtime)
	})
}

func TestASchemeThatPanicsIsNamed(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		self, err := os.Executable()
		if err != nil {
			t.Fatal(err)
		}
		rig.Copy(t, self, r.Binary)
		out := r.Run("run", r.Line(3), "--runtime", runtime, "--out", "out", "--set", "cache.placement=brittle")
		wantFailure(t, out, 1, `router "r`, "brittle", "snapped")
		wantPartial(t, r)
		r.WantNothingLeft(runtime)
	})
}

func TestLongFastLinksLoseNothing(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "netns")
	run := wantWhole(t, r.Run("run", "--runtime", "netns", "--json", r.File("long.yaml", `topology:
  links: [{from: origin, to: edge, delay: 300ms}]
cache: {placement: none}
catalogs: [{prefix: /lab, objects: 1000000, chunkSize: 100, popularity: {kind: zipf, alpha: 0}, rate: 5000, lifetime: 10s}]
run: {warmup: 0s, duration: 3s}
`)))
	if run.Requests < 14000 || run.Drops != (result.Drops{}) || run.LatencyMs.P50 < 594 {
		t.Errorf("%d requests, a median of %v ms, drops %+v", run.Requests, run.LatencyMs.P50, run.Drops)
	}
}

func TestDropsAreCountedApart(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "netns")
	run := rig.JSON[result.Result](t, r.Run("run", "--runtime", "netns", "--json", r.File("drops.yaml", `topology:
  links:
    - {from: origin, to: lossy, loss: 20%}
    - {from: origin, to: narrow, bandwidth: 200kbps, queue: 2}
cache: {placement: none}
catalogs: [{prefix: /lab, objects: 1000000, rate: 100, lifetime: 1s}]
run: {warmup: 0s, duration: 2s}
`))).Runs[0]
	lossy, narrow := run.Links[0], run.Links[1]
	if lossy.Lost == 0 || lossy.QueueDrops != 0 || narrow.Lost != 0 || narrow.QueueDrops == 0 ||
		run.Drops != (result.Drops{Loss: lossy.Lost, Queue: narrow.QueueDrops}) {
		t.Errorf("drops %+v\nlinks %+v", run.Drops, run.Links)
	}
}
