package web

import (
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// steady is a router that has done the same each second.
func steady(seconds int64) control.Snapshot {
	s := control.Snapshot{Elapsed: time.Duration(seconds) * time.Second, Requests: &meter.Requests{}}
	s.Requests.Warmup.Sums = meter.Sums{Outcomes: [meter.Outcomes]int64{10 * seconds, 30 * seconds}, Hops: 80 * seconds, Latency: 400e6 * float64(seconds)}
	s.Node.Total = meter.Counters{Hits: seconds, Misses: 3 * seconds, Faces: []meter.Face{{Bytes: 1000 * seconds}}}
	return s
}

func TestRatesDoNotDependOnWhenRoutersAreRead(t *testing.T) {
	router := plan.Router{Faces: []plan.Face{{}}}
	m := newMonitor(&plan.Lab{Routers: []plan.Router{router, router}})
	for second := int64(3); second < 3*keptSamples; second++ {
		m.add(time.Duration(second)*time.Second, time.Second, []control.Snapshot{steady(second), steady(second - second%3)})
		want := sample{float64(second), [meter.Outcomes]float64{20, 60}, 160, 800}
		if got, slow := m.samples[len(m.samples)-1], m.trends[1]; got != want || slow.bits[0] != 8000 {
			t.Fatalf("got %+v and %v bits a second, want %+v and 8000", got, slow.bits, want)
		}
	}
	if len(m.samples) != keptSamples {
		t.Errorf("%d samples kept", len(m.samples))
	}
}
