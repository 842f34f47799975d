package control

import (
	"context"
	"errors"
	"io"
	"math"
	"net"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Package labrouter tests the calls against a real router.

func TestRecordsRoundTrip(t *testing.T) {
	requests := []meter.Request{
		{Due: 1, Latency: 2, Name: []byte("abc"), Router: 3, Catalog: -1, Object: 5, Server: -1, Hops: 7, Bytes: 8, Retries: 9, Outcome: meter.Failed, OffPath: true},
		{Due: plan.Never, Name: []byte{}, Object: math.MaxInt32, Measured: true},
	}
	encoded := appendRequest(appendRequest(nil, &requests[0]), &requests[1])
	if got, err := decodeRequests(encoded); err != nil || !cmp.Equal(requests, got) {
		t.Error(err, cmp.Diff(requests, got))
	}
	if _, err := decodeRequests(encoded[:len(encoded)-1]); err == nil {
		t.Error("a cut record was read")
	}
	arrivals := []plan.Arrival{{At: time.Hour, Router: 1, Catalog: 2, Object: 3}, {}}
	if got, err := decodeArrivals(encodeArrivals(arrivals)); err != nil || !cmp.Equal(arrivals, got) {
		t.Error(err, cmp.Diff(arrivals, got))
	}
}

// stuck is a router that never gets to a call.
type stuck struct {
	Router
	until <-chan struct{}
}

func (s stuck) Do(func()) { <-s.until }

func TestStuckRouterHoldsUpNeitherEnd(t *testing.T) {
	near, far := net.Pipe()
	exited := make(chan error)
	go func() { exited <- NewServer(far).Serve(stuck{until: t.Context().Done()}) }()
	client := NewClient(near, Handlers{})
	for range 3 {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		if _, err := client.Counts(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("error %v", err)
		}
		cancel()
	}
	if err := errors.Join(client.Close(), <-exited); err != nil {
		t.Error(err)
	}
}

func TestWhyAStreamEnded(t *testing.T) {
	crash := string(frame{kind: kindCrash, body: []byte(`{"Cause":"bad luck"}`)}.appendTo(nil))
	for output, want := range map[string]string{
		"":                                     ErrGone.Error(),
		"printed by init\n" + greeting + crash: "bad luck",
		greeting + crash[:12]:                  ErrGone.Error(),
		greeting + "stray text":                `the router has gone: the control stream holds something that is not a frame: "stray tex"`,
	} {
		near, far := net.Pipe()
		go func() {
			_, _ = io.WriteString(far, output)
			far.Close()
		}()
		client := NewClient(near, Handlers{})
		if _, err := client.Counts(t.Context()); err == nil || err.Error() != want || client.Err().Error() != want {
			t.Errorf("after %q: %v", output, err)
		}
	}
}

func TestUnreadLogIsBoundedAndCounted(t *testing.T) {
	s := NewServer(nil)
	s.router = stuck{until: t.Context().Done()}
	const logged = 500_000
	for range logged {
		s.Log(&meter.Request{Name: make([]byte, 20)})
	}
	s.flushLog()
	if size := len(s.out.waiting); size > backlog+2*batchSize || s.unlogged == 0 || (logged-s.unlogged)*33 > int64(size) {
		t.Errorf("%d bytes wait, and %d requests are left out", size, s.unlogged)
	}
}
