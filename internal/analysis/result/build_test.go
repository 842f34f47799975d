package result

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ndnlab/ndnlab/internal/analysis/stats"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/sim"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

// a – b – origin, with a consumer at a.
const path = `
topology:
  nodes: [{name: origin, cache: {size: 0}}, {name: b}, {name: a}]
  links: [{from: a, to: b, delay: 2ms}, {from: b, to: origin, delay: 10ms}]
cache: {size: 20}
catalogs: [{prefix: /lab, objects: 200, consumers: [a], rate: 100}]
run: {warmup: 10s, duration: 20s}
`

func simulate(t *testing.T, p *plan.Lab, onRequest func(*meter.Request)) *meter.Report {
	t.Helper()
	counts, err := sim.Run(t.Context(), p, sim.Options{OnRequest: onRequest})
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

func runOf(t *testing.T, set ...string) Run {
	t.Helper()
	p := simtest.Plan(t, path, set...)
	return Build(p, simulate(t, p, nil), Info{Runtime: "sim"})
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestFiguresAgreeWithEveryRequest(t *testing.T) {
	p := simtest.Plan(t, path, "cache.placement=lcd", "topology.links.1.loss=5%", "topology.links.1.jitter=3ms", "catalogs.0.lifetime=100ms")
	var outcomes [meter.Outcomes]float64
	var hops float64
	var latencies []float64
	r := Build(p, simulate(t, p, func(q *meter.Request) {
		if !q.Measured {
			return
		}
		if outcomes[q.Outcome]++; q.Outcome != meter.Failed {
			hops, latencies = hops+float64(q.Hops), append(latencies, ms(q.Latency))
		}
	}), Info{})

	answered := float64(len(latencies))
	requests := answered + outcomes[meter.Failed]
	near(t, "requests", float64(r.Requests), requests, 0)
	for outcome, got := range []float64{r.CacheHitRatio, r.OriginHitRatio, r.AggregatedRatio, r.FailedRatio} {
		if near(t, meter.Outcome(outcome).String(), got, outcomes[outcome]/requests, 1e-12); got == 0 {
			t.Errorf("the lab has no %v request to test with", meter.Outcome(outcome))
		}
	}
	near(t, "mean hops", r.MeanHops, hops/answered, 1e-12)
	near(t, "byte hit ratio", r.ByteHitRatio, outcomes[meter.Cache]/answered, 1e-12)
	near(t, "mean latency", r.LatencyMs.Mean, stats.Mean(latencies).Mean, 1e-9)
	slices.Sort(latencies)
	near(t, "p95", r.LatencyMs.P95/latencies[int(0.95*answered)], 1, 0.01)
	for _, point := range r.LatencyCDF {
		near(t, "the CDF", point.Ms, latencies[int(math.Round(point.Share*answered))-1], 0.01*point.Ms)
	}
	near(t, "the CDF's end", r.LatencyCDF[len(r.LatencyCDF)-1].Share, 1, 0)
	var onTimeline int64
	for _, row := range r.Timeline[10:] {
		onTimeline += row.Requests
	}
	near(t, "requests on the timeline", float64(onTimeline), requests, 0)
	if diff := cmp.Diff(r.Metrics, r.Catalogs[0].Metrics); diff != "" {
		t.Errorf("the only catalog differs from the run:\n%s", diff)
	}
	if r.Drops.Loss == 0 || r.Drops != (Drops{Loss: r.Links[1].Lost}) {
		t.Errorf("drops %+v, links %+v", r.Drops, r.Links)
	}
}

func TestPathWithoutCaching(t *testing.T) {
	r := runOf(t, "cache.placement=none", "catalogs.0.objects=100000000", "catalogs.0.popularity.alpha=0")
	near(t, "hops", r.MeanHops, 2, 0)
	near(t, "latency", r.LatencyMs.P50, 24, 0)
	near(t, "the consumer's latency", r.Nodes[2].Consumers.MeanLatencyMs, 24, 1e-9)
	l := r.Links[0]
	near(t, "packets", float64(l.Packets), 2*float64(r.Requests), 0)
	near(t, "load", l.LoadMbps, float64(l.Bytes)*8/20/1e6, 1e-12)
	// Data of 1,024 bytes and its headers come back at 100 a second.
	near(t, "load toward the consumer", l.ReverseMbps, 0.92, 0.1)
	if !r.Nodes[0].Origin || r.Nodes[0].Produced != r.Requests || r.Nodes[1].Consumers != nil || len(r.Warnings) > 0 {
		t.Errorf("nodes %+v, warnings %q", r.Nodes, r.Warnings)
	}
}

func TestDiversityCountsEachChunkOnce(t *testing.T) {
	r := runOf(t, "catalogs.0.objects=10")
	if r.CachedChunks != 20 || *r.DistinctChunks != 10 || *r.CacheDiversity != 0.5 {
		t.Errorf("%d distinct of %d, diversity %v", *r.DistinctChunks, r.CachedChunks, *r.CacheDiversity)
	}
}

func TestRunWithoutRequestsSaysSo(t *testing.T) {
	r := Build(simtest.Plan(t, path), &meter.Report{Elapsed: time.Second}, Info{Runtime: "netns", Partial: "interrupted"})
	var out bytes.Buffer
	if err := New("empty", nil, 1, []Run{r}).WriteJSON(&out); err != nil || !json.Valid(out.Bytes()) || strings.Contains(out.String(), "null") {
		t.Errorf("%v in\n%s", err, &out)
	}
	if !r.Partial || len(r.Warnings) != 1 || !strings.HasPrefix(r.Warnings[0], "no requests were measured") {
		t.Errorf("partial %v, warnings %q", r.Partial, r.Warnings)
	}
}

func TestLongObjectsOfANamedCatalog(t *testing.T) {
	r := runOf(t, "catalogs.0.prefix=/视频/a%2Fb", "catalogs.0.chunks=100", "catalogs.0.rate=5", "run.warmup=0s")
	var onTimeline int64
	for _, row := range r.Timeline {
		onTimeline += row.Requests
	}
	if r.Catalogs[0].Prefix != "/视频/a%2Fb" || len(r.Timeline) != 20 || onTimeline != r.Requests || r.Requests != 100*r.CompletedObjects {
		t.Errorf("%s has %d objects and %d requests, and %d rows have %d", r.Catalogs[0].Prefix, r.CompletedObjects, r.Requests, len(r.Timeline), onTimeline)
	}
}

func TestSetupGivesATimeAsItWasWritten(t *testing.T) {
	const want = "ttl = 1.001s, refresh = 0" // 1.001 × 1e9 is just below a whole number
	if got := runOf(t, "cache.replacement={name: ttl, ttl: 1001ms}").Setup.Schemes; !slices.ContainsFunc(got, func(s Scheme) bool { return s.Parameters == want }) {
		t.Errorf("the schemes are %+v", got)
	}
}
