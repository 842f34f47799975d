package conformance

import (
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/node"
)

// The forwarder keeps any scheme from overfilling a cache or leaving a PIT
// entry behind, so these checks are shown to fail on altered counts.
func TestChecksSeeWhatNoSchemeCanCause(t *testing.T) {
	lab, err := Subject{node.PlacementRole, "lce"}.plan(scenarios[0].text)
	if err != nil {
		t.Fatal(err)
	}
	report, err := watch(t.Context(), lab)
	if err != nil {
		t.Fatal(err)
	}
	want := func(err error, text string) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
	report.Nodes[3].Cached++
	want(fits(lab, report), "r4 holds 2 chunks in a cache of 1")
	report.Nodes[1].Pending++
	want(drained(lab, report), "r2 has 1 PIT entries")
	want(answered(&meter.Report{Requests: meter.NewRequests(1)}), "unanswered")
}
