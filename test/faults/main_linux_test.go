//go:build long

// Package faults does to emulated labs what crashes, users and neighbours do.
package faults

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/orchestrator"
)

// Under the name ndnlab, the test's executable is ndnlab with a scheme that panics.
func TestMain(m *testing.M) {
	node.RegisterPlacement(node.Scheme{Name: "brittle", Doc: "panics at its 20th chunk"}, func(node.Router) node.Placement { return new(brittle) })
	if filepath.Base(os.Args[0]) == "ndnlab" {
		orchestrator.Main()
	}
	rig.Parallel("6")
	os.Exit(m.Run())
}

type brittle int

func (b *brittle) Keep(node.Data) bool {
	if *b++; *b == 20 {
		panic("snapped")
	}
	return true
}

// inEach runs a test in docker and in netns.
func inEach(t *testing.T, test func(t *testing.T, r *rig.Rig, runtime string)) {
	t.Parallel()
	for _, runtime := range []string{"docker", "netns"} {
		t.Run(runtime, func(t *testing.T) {
			t.Parallel()
			test(t, rig.New(t, runtime), runtime)
		})
	}
}

// measuring starts a lab of three routers, and waits for its traffic.
func measuring(r *rig.Rig, runtime string) *rig.Process {
	p := r.Start("run", r.Line(3), "--runtime", runtime, "--out", "out")
	p.Until("it measured", r.Measuring)
	return p
}

func brief(r *rig.Rig, runtime string) []string {
	return []string{"run", r.Line(3), "--runtime", runtime, "--set", "run.duration=500ms", "--json"}
}

func wantWhole(t *testing.T, out testenv.Output) result.Run {
	t.Helper()
	run := rig.JSON[result.Result](t, out).Runs[0]
	if run.Partial || run.Requests == 0 || run.FailedRatio != 0 {
		t.Errorf("partial %v, %d requests, failed %v, drops %+v", run.Partial, run.Requests, run.FailedRatio, run.Drops)
	}
	return run
}

func wantFailure(t *testing.T, out testenv.Output, status int, words ...string) {
	t.Helper()
	if out.Status != status {
		t.Errorf("exit status %d, want %d\n%s", out.Status, status, out.Stderr)
	}
	for _, word := range words {
		if !strings.Contains(out.Stderr, word) {
			t.Errorf("the error lacks %q:\n%s", word, out.Stderr)
		}
	}
}

func wantPartial(t *testing.T, r *rig.Rig) result.Run {
	t.Helper()
	var saved result.Result
	text, err := os.ReadFile(filepath.Join(r.Dir, "out", "result.json"))
	if err == nil {
		err = json.Unmarshal(text, &saved)
	}
	if err != nil || !saved.Partial || len(saved.Runs) != 1 || !saved.Runs[0].Partial {
		t.Fatalf("want one partial run: %v\n%.500s", err, text)
	}
	return saved.Runs[0]
}
