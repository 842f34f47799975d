package conductor

import (
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/routing"
)

// What routers are told after each event made by hand is what they would have
// been told had the lab file held every event from the start.
func TestScriptForgetsNothingThatMatters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const routers = 5
		event := func(at time.Duration) plan.Event {
			which, off := rapid.IntRange(0, routers-1).Draw(t, "which"), rapid.Bool().Draw(t, "off")
			if rapid.Bool().Draw(t, "router") {
				return plan.Event{At: at, Router: &plan.RouterEvent{Router: which, Stopped: off}}
			}
			return plan.Event{At: at, Link: &plan.LinkEvent{Link: which, Shape: plan.Shape{Delay: at, Down: off}}}
		}
		gaps := rapid.SliceOfN(rapid.IntRange(1, 5), 0, 12)
		lab := ring(routers, 0, 0)
		lab.RerouteDelay = time.Duration(rapid.IntRange(0, 6).Draw(t, "reroute"))
		var now time.Duration
		for _, gap := range gaps.Draw(t, "planned") {
			now += time.Duration(gap)
			lab.Events = append(lab.Events, event(now))
		}
		if err := routing.Apply(lab); err != nil {
			t.Fatal(err)
		}
		s, whole := newScript(lab), *lab
		now = 0
		for _, gap := range gaps.Draw(t, "by hand") {
			now += time.Duration(gap)
			got := routing.Changes(s.add(event(now)))
			whole.Events = s.events()
			want := routing.Changes(&whole)
			for r := range routers {
				past := func(c plan.Change) bool { return c.At < now }
				got, want := append([]plan.Change{}, slices.DeleteFunc(got[r], past)...), append([]plan.Change{}, slices.DeleteFunc(want[r], past)...)
				if diff := cmp.Diff(want, got); diff != "" {
					t.Fatalf("router %d at %d: %s", r, now, diff)
				}
			}
		}
	})
}

func TestScriptStaysSmall(t *testing.T) {
	lab := ring(3, 0, 0)
	lab.RerouteDelay = time.Second
	s := newScript(lab)
	for i := range 5 * keptEvents {
		e := plan.Event{At: time.Duration(i) * time.Second, Link: &plan.LinkEvent{Link: i % 3, Shape: plan.Shape{Queue: i}}}
		if n := len(s.add(e).Events); n > 5 {
			t.Fatalf("routes are computed from %d events", n)
		}
	}
	if n := len(s.events()); n != keptEvents {
		t.Errorf("%d events kept", n)
	}
}
