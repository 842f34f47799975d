package exporter

import (
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

func TestExposition(t *testing.T) {
	lab := &plan.Lab{
		Name:    "a\"b",
		Routers: []plan.Router{{Name: "x\\\n\xff", Faces: []plan.Face{{}}}, {Name: "北京", Faces: []plan.Face{{}}}},
		Links:   []plan.Link{{From: 0, To: 1}},
	}
	seen := meter.NewRequests(1)
	seen.Count(&meter.Request{Outcome: meter.Cache, Hops: 1, Latency: 4 * time.Millisecond})
	seen.Count(&meter.Request{Outcome: meter.Cache, Hops: 40, Latency: 6 * time.Second, Measured: true})
	seen.Count(&meter.Request{Outcome: meter.Failed, Latency: time.Second, Measured: true})
	twice := meter.Value{Scheme: "s", Name: "n", Value: 2.5}
	now := Reading{Shapes: []plan.Shape{{Bandwidth: 800, Down: true}}, Routers: []control.Snapshot{{Requests: &meter.Requests{}}, {
		Requests: seen,
		Node:     meter.Node{Total: meter.Counters{Hits: 7, Faces: []meter.Face{{QueueDrops: 3}}}, Values: []meter.Value{twice, twice}},
	}}}
	w := httptest.NewRecorder()
	Handler(lab, "netns", "netem", func() Reading { return now }).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
	text := strings.ReplaceAll(w.Body.String(), `lab="a\"b",`, "")
	for _, want := range []string{
		`requests_total{node="北京",outcome="cache"} 2`,
		`requests_total{node="北京",outcome="failed"} 1`,
		`request_duration_seconds_bucket{node="北京",le="0.003"} 0`,
		`request_duration_seconds_bucket{node="北京",le="0.005"} 1`,
		`request_duration_seconds_bucket{node="北京",le="+Inf"} 2`,
		`request_duration_seconds_sum{node="北京"} 6.004`,
		`request_hops_bucket{node="北京",le="1"} 1`,
		`request_hops_sum{node="北京"} 41`,
		`cs_hits_total{node="北京"} 7`,
		`scheme_value{name="n",node="北京",scheme="s"} 2.5`,
		`link_dropped_packets_total{node="北京",peer="x\\\n�",reason="queue"} 3`,
		`link_bandwidth_bytes_per_second{node="北京",peer="x\\\n�"} 100`,
		`link_up{node="北京",peer="x\\\n�"} 0`,
	} {
		if !strings.Contains(text, "\nndnlab_"+want+"\n") {
			t.Errorf("no %s", want)
		}
	}
}

func TestLowerEdgeIsTheMetersOwn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a := time.Duration(random.Int64N(1 << random.IntN(40)))
		b := a + time.Duration(random.Int64N(int64(a)/100+2))
		var h meter.Histogram
		h.Observe(a)
		h.Observe(b)
		buckets := 0
		for range h.Buckets() {
			buckets++
		}
		if (buckets == 1) != (lowerEdge(a) == lowerEdge(b)) {
			t.Fatalf("%d and %d fill %d buckets, with edges %d and %d", a, b, buckets, lowerEdge(a), lowerEdge(b))
		}
	}
}
