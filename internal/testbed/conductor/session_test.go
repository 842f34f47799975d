package conductor

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/sim"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

func finish(t *testing.T, s *Session) *meter.Report {
	t.Helper()
	if err := s.Wait(t.Context()); err != nil {
		t.Fatal(err)
	}
	report, err := s.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func until(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func TestOpenRequestsAreWaitedFor(t *testing.T) {
	t.Parallel()
	lab := ring(4, 100, 300*time.Millisecond)
	lab.Warmup = 100 * time.Millisecond
	for i := range lab.Links {
		lab.Links[i].Shape.Delay = 200 * time.Millisecond
	}
	var logged atomic.Int64
	report := finish(t, newLoopback(t, lab).start(t, lab, Options{OnRequest: func(*meter.Request) { logged.Add(1) }}))
	want, err := sim.Run(t.Context(), lab, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := report.Requests.Measured().Answered(), want.Requests.Measured().Requests(); got != want || want == 0 {
		t.Errorf("%d requests were answered, of the %d made in virtual time", got, want)
	}
	if got, want := logged.Load(), want.Requests.Total().Requests(); got != want {
		t.Errorf("%d requests logged, want %d", got, want)
	}
}

func TestTraceIsStreamed(t *testing.T) {
	t.Parallel()
	const step = 10 * time.Millisecond
	lab := ring(3, 0, 4*time.Second)
	var read atomic.Int64
	lab.Trace = func(yield func(plan.Arrival, error) bool) {
		for i := 0; yield(plan.Arrival{At: time.Duration(i) * step, Router: 1 + i%2, Object: i % 1000}, nil); i++ {
			read.Add(1)
		}
	}
	s := newLoopback(t, lab).start(t, lab, Options{})
	if ahead := time.Duration(read.Load())*step - s.Elapsed(); ahead > s.feedAhead() {
		t.Errorf("the trace was read %v ahead", ahead)
	}
	if got := finish(t, s).Requests.Measured().Answered(); got != 400 {
		t.Errorf("%d requests, want 400", got)
	}
}

func TestBadTraceEndsTheRun(t *testing.T) {
	t.Parallel()
	lab, bad := ring(3, 0, time.Hour), errors.New("bad row")
	lab.Trace = func(yield func(plan.Arrival, error) bool) {
		_ = yield(plan.Arrival{At: 3 * time.Second, Router: 1}, nil) && yield(plan.Arrival{}, bad)
	}
	if err := newLoopback(t, lab).start(t, lab, Options{}).Wait(t.Context()); !errors.Is(err, bad) {
		t.Errorf("got %v", err)
	}
}

func TestLostRouter(t *testing.T) {
	t.Parallel()
	for says, harm := range map[string]func(*stream){
		"has gone": func(s *stream) { s.far.Close() },
		"froze":    func(s *stream) { s.frozen.Store(true) },
	} {
		t.Run(says, func(t *testing.T) {
			t.Parallel()
			lab := ring(4, 50, time.Hour)
			network := newLoopback(t, lab)
			s := network.start(t, lab, Options{Patience: 2 * time.Second})
			until(t, "a poll", func() bool { return s.Latest(t.Context())[2].Node.Consumers.Requests() > 0 })
			harm(network.streams[2])
			err := s.Wait(t.Context())
			for _, want := range []string{`router "r2"`, says, "last words of r2"} {
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("%q is not in %v", want, err)
				}
			}
			report, _ := s.Finish()
			var requests int64
			for i := range report.Nodes {
				requests += report.Nodes[i].Consumers.Requests()
			}
			if report.Nodes[2].Consumers.Requests() == 0 || requests != report.Requests.Measured().Requests() {
				t.Errorf("r2 has %+v; routers count %d requests and the report %d", report.Nodes[2].Consumers, requests, report.Requests.Measured().Requests())
			}
		})
	}
}

func TestSlowMachineIsNoFrozenRouter(t *testing.T) {
	t.Parallel()
	lab := ring(3, 10, time.Hour)
	network := newLoopback(t, lab)
	s := network.start(t, lab, Options{Patience: 2 * time.Second})
	for i, lag := range []time.Duration{time.Second, time.Second, 4 * time.Second} {
		network.streams[i].lag.Store(int64(lag))
	}
	ctx, cancel := context.WithTimeout(t.Context(), 6*time.Second)
	defer cancel()
	if err := s.Wait(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}

func TestPatienceReturns(t *testing.T) {
	var w watchdog
	now := time.Now()
	w.saw(now, 3*time.Second)
	if got := w.limit(); got != 20*time.Second {
		t.Errorf("after a slow answer: %v", got)
	}
	for range 70 {
		now = now.Add(time.Second)
		w.saw(now, 0)
	}
	if got := w.limit(); got != 5*time.Second {
		t.Errorf("a minute later: %v", got)
	}
}

func TestNetemIsReshapedAndCounted(t *testing.T) {
	t.Parallel()
	lab := ring(3, 0, time.Hour)
	lab.Warmup = 200 * time.Millisecond
	slower := plan.LinkEvent{Link: 1, Shape: plan.Shape{Delay: time.Second}}
	lab.Events = []plan.Event{{At: 100 * time.Millisecond, Link: &slower}}
	network := newLoopback(t, lab)
	network.shaper = runtime.Netem
	network.lost.Store(3)
	s := network.start(t, lab, Options{})
	until(t, "the warm-up's drops and the event", func() bool {
		network.mu.Lock()
		defer network.mu.Unlock()
		s.drops.mu.Lock()
		defer s.drops.mu.Unlock()
		return s.drops.measuring && len(network.reshaped) > 0
	})
	network.lost.Store(10)
	report, err := s.Finish()
	if n := report.Nodes[0]; err != nil || n.Total.Faces[0].Lost != 10 || n.Measured.Faces[0].Lost != 7 {
		t.Errorf("lost %+v in all and %+v measured, want 10 and 7; %v", n.Total.Faces, n.Measured.Faces, err)
	}
	if diff := cmp.Diff([]plan.LinkEvent{slower}, network.reshaped); diff != "" {
		t.Error(diff)
	}
}
