package workloads_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

const roaming = `
topology:
  generator: {kind: line, nodes: 5}
  nodes: [{name: phone}]
  links: [{from: r5, to: phone, delay: 7ms}]
cache: {size: 0}
catalogs: [{objects: 1e6, popularity: uniform, consumers: [phone], rate: 1000, lifetime: 100ms}]
run: {warmup: 1s, duration: 4s, rerouteDelay: 600ms}
`

func TestMoveCostsAConsumerItsGapAndAProducerTheRoutesDelayToo(t *testing.T) {
	const move = "events=[{at: 2s, move: phone, to: r2, gap: 200ms}]"
	consumer, producer := run(t, roaming, move), run(t, roaming, move, "catalogs.0.origins=phone", "catalogs.0.consumers=r1")
	near(t, "a consumer's failures", consumer.FailedRatio, 0.2/4, 0.012)
	near(t, "a producer's failures", producer.FailedRatio, 0.8/4, 0.02)
	for _, r := range []result.Run{consumer, producer} {
		near(t, "the hops before", r.Timeline[1].MeanHops, 5, 0)
		near(t, "the hops after", r.Timeline[4].MeanHops, 2, 0)
		near(t, "the latency after, with the old link's delay", r.Timeline[4].MeanLatencyMs, 18, 1e-9)
	}
}

func labels(p *plan.Lab) string {
	var all []string
	for _, e := range p.Events {
		all = append(all, fmt.Sprint(e.At, " ", e.Label))
	}
	return strings.Join(all, "; ")
}

func TestMoveInAGapTakesThePlaceOfTheFirst(t *testing.T) {
	p := simtest.Plan(t, roaming, "events=[{at: 1s, move: phone, to: r2, gap: 2s}, {at: 2s, move: phone, to: r3}]")
	if got, want := labels(p), "1s phone moves to r2; 2s phone joins r3"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestContactPlans(t *testing.T) {
	for table, want := range map[string]string{
		"start,end,from,to\n1,3,r1,r3\n2,4,r3,r1\n4,5,r1,r3":                    "1s r1–r3 up; 2s r3–r1 up; 4s r1–r3 up; 5s r1–r3 down",
		"Passes\nSource;Target;Start (ms);End (ms);delay_ms\nr1;r2;500,5;900;3": "500.5ms r1–r2 up; 900ms r1–r2 down",
		"time move to gap\n2 phone r1 0.5":                                      "2s phone moves to r1; 2.5s phone joins r1",
		"at,from,to,down,loss\n1,r1,r2,1,\n2,r1,r2,,5%":                         "1s r1–r2 down; 2s r1–r2 loss 5%",
	} {
		if got := labels(simtest.Plan(t, roaming, "mobility="+testenv.File(t, "plan.csv", table))); got != want {
			t.Errorf("%q gives %s", table, got)
		}
	}
	for heading, want := range map[string]string{
		"Bandwidth_MBps": "bandwidth 2MBps", "rate (Mbit/s)": "bandwidth 2Mbit/s", "bandwidth/kbps": "bandwidth 2kbps",
		"loss_pct": "loss 2%", "Loss (%)": "loss 2%", "OWLT [s]": "delay 2s", "latency_us": "delay 2us",
	} {
		if got := labels(simtest.Plan(t, roaming, "mobility="+testenv.File(t, "plan.csv", "at,from,to,"+heading+"\n1,r1,r2,2"))); got != "1s r1–r2 "+want {
			t.Errorf("a 2 under %s gives %s", heading, got)
		}
	}
	p := simtest.Plan(t, roaming, "mobility="+testenv.File(t, "plan.csv", "start,end,from,to,delay\n0,9,r1,r3,5ms\n0,9,r3,r1,8ms\n1,9,r1,r2,"))
	if ways := p.Events[1].Link.Shape.Ways(); ways[0].Delay != 5*time.Millisecond || ways[1].Delay != 8*time.Millisecond || !p.Links[0].Shape.Down || p.Links[5].Shape.Down {
		t.Errorf("the ways are %+v, and the links start as %+v", ways, p.Links)
	}
	for table, says := range map[string]string{
		"1,3,r1,r3":                             "plan.csv:1: no line names the columns",
		"start,end,from,to\n1,3,r1,r9":          `plan.csv:2: mobility.contacts: unknown node "r9"`,
		"start,end,from,to\n\n3,1,r1,r2":        "plan.csv:3: the contact ends before",
		"start,end,from,to,delay\n1,3,r1,r2,5":  "plan.csv:2: row.delay",
		"start,time,from,to\n1,3,r1,r2":         "both give start",
		"start,end,from,to\n1,3,r1,r2,5ms":      "5 cells",
		"start,end,from,to\n2026-01-01,3,r1,r2": "plan.csv:2: row.start",
	} {
		refused(t, roaming+"mobility: "+testenv.File(t, "plan.csv", table), says)
	}
}

func TestRandomMovesAndOutagesKeepTheirMeans(t *testing.T) {
	long := []string{"run={warmup: 0s, duration: 4000s, rerouteDelay: 0s}", "catalogs.0.rate=10"}
	moves := append(long, "mobility.moves=[{nodes: phone, among: all, stay: 4s, gap: 1s}]")
	r := run(t, roaming, moves...)
	near(t, "the moves", float64(len(r.Events))/2, 800, 80)
	near(t, "the time in gaps", r.FailedRatio, 0.2, 0.025)
	near(t, "the hops, from every router equally often", r.MeanHops, 3, 0.25)
	if first := labels(simtest.Plan(t, roaming, moves...)); first != labels(simtest.Plan(t, roaming, append(moves, "cache.size=9")...)) || first == labels(simtest.Plan(t, roaming, append(moves, "seed=2")...)) {
		t.Error("the moves do not follow from the seed alone")
	}
	near(t, "the time with one of two links down", run(t, roaming, append(long, "mobility.outages=[{between: [r1, r2, r3], up: 4s, down: 1s}]")...).FailedRatio, 1-0.8*0.8, 0.03)
}

// BenchmarkPlanMobility plans 10,000 moves or changes of links on 1,000 routers.
func BenchmarkPlanMobility(b *testing.B) {
	for name, set := range map[string][]string{
		"consumer": {"mobility.moves=[{nodes: phone, among: all, stay: 100ms}]", "catalogs.0.origins={random: 20}"},
		"producer": {"mobility.moves=[{nodes: phone, among: all, stay: 100ms}]", "catalogs.0.origins=phone", "catalogs.0.consumers=r1"},
		"outages":  {"mobility.outages=[{up: 350s, down: 35s}]", "catalogs.0.origins={random: 20}"},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				p := simtest.Plan(b, roaming, append(set, "topology.generator={kind: grid, rows: 25, columns: 40}", "run.duration=1000s")...)
				b.ReportMetric(float64(len(p.Events)), "events")
			}
		})
	}
}
