package result

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

const (
	drifts     = "the hit ratio was still drifting"
	overloaded = "the host was overloaded"
)

func kinds(r Run) string {
	var all []string
	for _, w := range r.Warnings {
		kind, _, _ := strings.Cut(w, ":")
		all = append(all, kind)
	}
	return strings.Join(all, ", ")
}

func TestWarningsInVirtualTime(t *testing.T) {
	for _, c := range []struct {
		name, set, want string
	}{
		{"steady", "", ""},
		{"few requests", "catalogs.0.rate=1;run.warmup=500s", "few requests were measured"},
		{"one slot", "cache.size=1;catalogs.0.popularity.alpha=1.5", ""},
		{"random replacement", "cache.replacement=random;cache.placement=lcd;run.warmup=60s", ""},
		{"objects of many chunks", "catalogs.0.chunks=10;cache.size=200;catalogs.0.rate=10;run.warmup=30s", ""},
		{"chunks expire", "cache.replacement={name: ttl, ttl: 1s};cache.size=1000", ""},
		{"the ranking shifts", "cache.size=100;events=[{at: 20s, catalog: /lab, shift: 100}]", ""},
		{"it shifts as measuring starts", "cache.size=100;events=[{at: 10s, catalog: /lab, shift: 100}]", ""},
		{"a crowd", "events=[{at: 15s, catalog: /lab, crowd: {objects: 2, rate: 500, for: 5s}}]", ""},
		{"no warm-up", "run.warmup=0s;cache.size=200", drifts},
		{"no warm-up, and an event later", "run.warmup=0s;cache.size=200;events=[{at: 15s, catalog: /lab, shift: 100}]", drifts},
		{"caches fill slowly", "cache.size=50000;catalogs.0.objects=1000000", drifts},
		{"full caches, slowly sorted", "catalogs.0.objects=2000;cache.size=100;cache.placement={name: prob, p: 0.05};catalogs.0.rate=1000;run.warmup=1s", drifts},
		{"little loss", "topology.links.0.loss=0.1%;pit.resend=10ms", ""},
		{"much loss", "topology.links.0.loss=10%", "many requests failed, many requests waited on a lost Interest"},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed := 1; seed <= 5; seed++ {
				if r := runOf(t, strings.Split(strings.Trim(fmt.Sprintf("seed=%d;%s", seed, c.set), ";"), ";")...); kinds(r) != c.want {
					t.Errorf("seed %d: got %q, want %q", seed, r.Warnings, c.want)
				}
			}
		})
	}
}

func TestWarningsOfRouters(t *testing.T) {
	late := func(usual, oneIn50 time.Duration) func(*meter.Node) {
		return func(n *meter.Node) {
			for range 49 {
				n.Health.Lateness.Observe(usual)
			}
			n.Health.Lateness.Observe(oneIn50)
		}
	}
	const us = time.Microsecond
	for _, c := range []struct {
		name, delay string
		change      func(*meter.Node)
		want        string
	}{
		{"idle", "10ms", late(70*us, 1000*us), ""},
		{"idle, with links of next to no delay", "10us", late(70*us, 1000*us), ""},
		{"late throughout", "10ms", late(1000*us, 1000*us), overloaded},
		{"as late, beside long links", "300ms", late(1000*us, 1000*us), ""},
		{"stalls", "10ms", late(20*us, 8000*us), overloaded},
		{"stalls, beside long links", "300ms", late(20*us, 8000*us), ""},
		{"host drops", "300ms", func(n *meter.Node) { n.Health.HostDrops = 1 }, overloaded},
		{"PIT full", "10ms", func(n *meter.Node) { n.Measured.PITFull = 3 }, "a PIT was full"},
	} {
		p := simtest.Plan(t, path, "topology.links.1.delay="+c.delay)
		counts := simulate(t, p, nil)
		c.change(&counts.Nodes[1])
		if r := Build(p, counts, Info{}); kinds(r) != c.want || c.want != "" && !strings.Contains(r.Warnings[0], "lower the catalogs' rate") {
			t.Errorf("%s: got %q, want %q", c.name, r.Warnings, c.want)
		}
	}
}
