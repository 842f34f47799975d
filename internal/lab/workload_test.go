package lab

import (
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

const star = "topology: {generator: {kind: star, nodes: 4}}\n"

func TestRatesAndRegions(t *testing.T) {
	p := planOf(t, star+`
catalogs:
  - totalRate: 30
    rates: {"r[34]": 1, r4: 0}
    regions: [{consumers: r2, ranking: 0}, {consumers: r3}, {consumers: r4, ranking: 9}]`)
	for i, want := range [][2]float64{{10, 0}, {1, 2}, {0, 9}} {
		c := p.Routers[i+1].Consumers[0]
		same(t, "rate and ranking", [2]float64{c.Phases[0].Rate, float64(c.Ranking)}, want)
	}
}

func TestStreamDependsOnlyOnNameAndPrefix(t *testing.T) {
	a := planOf(t, star).Routers[2].Consumers[0].Stream
	p := planOf(t, "topology: {links: [{from: o, to: r3}, {from: o, to: x}]}\ncatalogs: [/first, /lab]")
	same(t, "stream", p.Routers[1].Consumers[1].Stream, a)
	if p.Routers[1].Consumers[0].Stream == a || p.Routers[2].Consumers[1].Stream == a {
		t.Error("another catalog or router has the same stream")
	}
}

func TestDemandEvents(t *testing.T) {
	const s = time.Second
	p := planOf(t, star+`
catalogs: [{prefix: /a, objects: 100}, /b]
events:
  - {at: 9s, catalog: /a, shift: -40}
  - {at: 5s, catalog: 0, shift: 30}
  - {at: 5s, catalog: /a, rate: 0, consumers: r2}
  - {at: 0s, rate: 7}
  - {at: 6s, catalog: /a, crowd: {objects: 2, rate: 50, for: 2s}, consumers: r2}
  - {at: 7s, catalog: /a, crowd: {objects: 1, rate: 50, for: 2s}, consumers: r2}
  - {at: 8s, catalog: /b, crowd: {objects: [4, 0], rate: 1, for: 1s}, consumers: r3}`)
	r2, r3 := p.Routers[1].Consumers, p.Routers[2].Consumers
	same(t, "r2", r2[0].Phases, []plan.Phase{{Rate: 7}, {From: 5 * s, Shift: 30}, {From: 9 * s, Shift: 90}})
	same(t, "r3", r3[0].Phases[1], plan.Phase{From: 5 * s, Rate: 7, Shift: 30})
	same(t, "the other catalog", r2[1].Phases, []plan.Phase{{Rate: 7}})
	same(t, "crowds", [][]int{r2[2].Crowd, r2[3].Crowd, r3[2].Crowd}, [][]int{{29, 28}, {27}, {4, 0}})
	same(t, "a crowd's time", r2[2].Phases, []plan.Phase{{From: 6 * s, Rate: 50}, {From: 8 * s}})
	if r2[2].Stream == r2[0].Stream || r2[2].Stream == r2[3].Stream {
		t.Error("a crowd shares a stream")
	}
	same(t, "label", p.Events[2].Label, "/a shift 30")
}

func TestLinkAndNodeEvents(t *testing.T) {
	const s = time.Second
	l := mustParse(t, `
topology: {generator: {kind: ring, nodes: 3}, link: {queue: 9}}
events:
  - {at: 3s, link: [r1, r2], down: false}
  - {at: 1s, link: [r2, r1], bandwidth: 1Mbps}
  - {at: 2s, link: [r1, r2], down: true, delay: 0s}
  - {at: 4s, node: r3, down: true}
  - {at: 40s, node: r3, down: false}
run: {rerouteDelay: 500ms}`, Options{})
	noted(t, l, "events.4 at 40s")
	p := plans(t, l)[0]
	same(t, "events", p.Events, []plan.Event{
		{At: s, Label: "r2–r1 bandwidth 1Mbps", Link: &plan.LinkEvent{Shape: plan.Shape{Delay: 2e6, Bandwidth: 1e6, Queue: 9}}},
		{At: 2 * s, Label: "r1–r2 down, delay 0s", Link: &plan.LinkEvent{Shape: plan.Shape{Bandwidth: 1e6, Queue: 9, Down: true}}},
		{At: 3 * s, Label: "r1–r2 up", Link: &plan.LinkEvent{Shape: plan.Shape{Bandwidth: 1e6, Queue: 9}}},
		{At: 4 * s, Label: "r3 stops", Router: &plan.RouterEvent{Router: 2, Stopped: true}},
		{At: 40 * s, Label: "r3 restarts", Router: &plan.RouterEvent{Router: 2}},
	})
	for _, c := range p.Routers[1].Changes {
		if c.Kind == plan.Reroute {
			same(t, "the first new routes", c.At, 2500*time.Millisecond)
			return
		}
	}
	t.Error("r2 is never rerouted")
}
