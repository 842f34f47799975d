package result

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

func TestWarningsAboutTheWayBetweenHosts(t *testing.T) {
	const slower, lost = "a link is slower than the lab says", "the network between the hosts lost packets: 100 of 2000"
	ms := time.Millisecond
	event := func(delay time.Duration) []plan.Event {
		return []plan.Event{{Link: &plan.LinkEvent{Shape: plan.Shape{Delay: delay}}}}
	}
	for name, c := range map[string]struct {
		shape   plan.Shape
		events  []plan.Event
		face    meter.Face // at each end
		running bool
		want    string
	}{
		"enough":           {shape: plan.Shape{Delay: 2 * ms}, face: meter.Face{Packets: 1000, Lost: 50, Received: 949}},
		"short":            {shape: plan.Shape{Delay: ms}, want: slower},
		"short by jitter":  {shape: plan.Shape{Delay: 3 * ms, Jitter: 2 * ms}, want: slower},
		"short by event":   {shape: plan.Shape{Delay: 3 * ms}, events: event(ms), want: slower},
		"lossy":            {shape: plan.Shape{Delay: 2 * ms}, face: meter.Face{Packets: 1000, Received: 950}, want: lost},
		"still under way":  {shape: plan.Shape{Delay: 2 * ms}, face: meter.Face{Packets: 1000, Received: 950}, running: true},
		"refused by event": {shape: plan.Shape{Delay: 2 * ms}, face: meter.Face{Packets: 1000, Received: 950}, events: event(3 * ms)},
	} {
		lab := &plan.Lab{
			Run: plan.Run{Duration: 10 * time.Second}, Events: c.events,
			Routers: []plan.Router{{Name: "a"}, {ID: 1, Name: "b"}}, Links: []plan.Link{{To: 1, Shape: c.shape}},
		}
		end := meter.Node{Done: !c.running, Measured: meter.Counters{Faces: []meter.Face{c.face}}}
		run := Build(lab, &meter.Report{
			Elapsed: lab.End(), Nodes: []meter.Node{end, end},
			Spread: &meter.Spread{Hosts: []string{"x", "y"}, Transit: []time.Duration{2 * ms}},
		}, Info{})
		got := slices.DeleteFunc(run.Warnings, func(w string) bool { return strings.HasPrefix(w, "no requests") })
		if c.want == "" && len(got) > 0 || c.want != "" && (len(got) != 1 || !strings.HasPrefix(got[0], c.want)) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		if run.Nodes[1].Host != "y" || run.Links[0].TransitMs != 2 {
			t.Errorf("%s: the run has %+v and %+v", name, run.Nodes, run.Links)
		}
	}
}
