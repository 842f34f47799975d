//go:build long

package faults

import (
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/testutil/rig"
)

// atRandomMoments signals short runs, once in each slice of the time that a
// whole one takes: so in start-up, traffic and teardown.
func atRandomMoments(t *testing.T, r *rig.Rig, runtime string, signals []syscall.Signal, after func(sig syscall.Signal, p *rig.Process)) {
	var whole time.Duration
	for range 2 { // the first may have to make the image
		began := time.Now()
		wantWhole(t, r.Run(brief(r, runtime)...))
		whole = time.Since(began)
	}
	random := rand.New(rand.NewPCG(1, uint64(signals[0])))
	for i, sig := range signals {
		at := time.Duration((float64(i) + random.Float64()) / float64(len(signals)) * float64(whole))
		t.Logf("%v at %v of %v", sig, at, whole)
		p := r.Start(brief(r, runtime)...)
		time.Sleep(at)
		_ = p.Signal(sig)
		after(sig, p)
		if r.WantNothingLeft(runtime); t.Failed() {
			return
		}
	}
}

func TestAnInterruptedRunLeavesNothing(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		signals := slices.Repeat([]syscall.Signal{syscall.SIGINT, syscall.SIGTERM}, 4)
		atRandomMoments(t, r, runtime, signals, func(_ syscall.Signal, p *rig.Process) {
			// The signal may come before the program has begun, or after it is done.
			if out := p.Wait(); out.Status != 130 && out.Status > 0 {
				t.Errorf("exit status %d\n%s", out.Status, out.Stderr)
			}
		})
	})
}

func TestDownClearsUpAfterAKilledRun(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		atRandomMoments(t, r, runtime, slices.Repeat([]syscall.Signal{syscall.SIGKILL}, 5), func(_ syscall.Signal, p *rig.Process) {
			p.Wait()
			// The lab is unknown if it had not begun, or was done.
			if out := r.Run("down", r.Name); out.Status != 0 && !strings.Contains(out.Stderr, "no lab named") {
				t.Errorf("down: %+v", out)
			}
			rig.Eventually(t, "processes left", func() []string { return r.Left("netns") })
		})
		wantWhole(t, r.Run(brief(r, runtime)...))
	})
}

func TestRoutersGoByThemselvesAfterAKill(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		p := measuring(r, runtime)
		_ = p.Kill()
		p.Wait()
		rig.Eventually(t, "left after the kill", func() []string { return r.Left(runtime) })
		if got := state(t, r); got != "abandoned" {
			t.Errorf("ls says %q", got)
		}
		wantWhole(t, r.Run(brief(r, runtime)...))
		r.WantNothingLeft(runtime)
	})
}

func state(t *testing.T, r *rig.Rig) string {
	t.Helper()
	for _, lab := range rig.JSON[[]struct{ Name, State string }](t, r.Run("ls", "--json")) {
		if lab.Name == r.Name {
			return lab.State
		}
	}
	return ""
}

// A terminal sends Ctrl-C to a whole process group. Had a router got it, its counts would be lost.
func TestCtrlCSavesWhatThereIs(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		r.Prepare = func(cmd *exec.Cmd) { cmd.SysProcAttr.Setpgid = true }
		p := measuring(r, runtime)
		for pid := range r.Processes() {
			if group, _ := syscall.Getpgid(pid); group == p.Pid && pid != p.Pid {
				t.Errorf("process %d is in the terminal's group", pid)
			}
		}
		for range 3 {
			_ = syscall.Kill(-p.Pid, syscall.SIGINT)
			time.Sleep(20 * time.Millisecond)
		}
		wantFailure(t, p.Wait(), 130)
		if run := wantPartial(t, r); run.Requests == 0 {
			t.Error("no request was saved")
		}
		r.WantNothingLeft(runtime)
	})
}

func TestDownEndsAFrozenSupervisor(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		p := measuring(r, runtime)
		_ = p.Signal(syscall.SIGSTOP)
		wantFailure(t, r.Run("down", r.Name+"x"), 2, r.Name+`"?`)
		rig.JSON[struct{}](t, r.Run("down", r.Name, "--json"))
		p.Wait()
		rig.Eventually(t, "processes left", func() []string { return r.Left("netns") })
		r.WantNothingLeft(runtime)
	})
}
