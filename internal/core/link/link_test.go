package link

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

func TestBandwidthAndQueue(t *testing.T) {
	const ms = time.Millisecond
	var s Shaper
	s.Reshape(&plan.Shape{Delay: 10 * ms, Bandwidth: 8e6, Queue: 2}) // 1 ms for 1,000 bytes
	for i, step := range []struct {
		now, arrives time.Duration
		fate         Fate
	}{{0, 11 * ms, Sent}, {0, 12 * ms, Sent}, {0, 13 * ms, Sent}, {0, 0, QueueFull}, {1 * ms, 14 * ms, Sent}, {1 * ms, 0, QueueFull}, {50 * ms, 61 * ms, Sent}} {
		if at, fate := s.Offer(step.now, 1000); at != step.arrives || fate != step.fate {
			t.Errorf("packet %d: %v, %v; want %v, %v", i, at, fate, step.arrives, step.fate)
		}
	}
}

func TestLossAndJitter(t *testing.T) {
	const n = 100000
	s := Shaper{Rand: *rand.NewPCG(1, 2)}
	s.Reshape(&plan.Shape{Delay: 10 * time.Millisecond, Jitter: 2 * time.Millisecond, Loss: 0.1})
	var lost float64
	var quarters [4]float64
	for range n {
		if at, fate := s.Offer(0, 100); fate == Lost {
			lost++
		} else {
			quarters[at/time.Millisecond-8]++
		}
	}
	if math.Abs(lost/n-0.1) > 0.004 {
		t.Errorf("lost %v", lost/n)
	}
	for _, count := range quarters {
		if math.Abs(count/(n-lost)-0.25) > 0.006 {
			t.Errorf("delays from 8 to 12 ms: %v", quarters)
		}
	}
}

func TestMarksComeEverSoonerWhileTheQueueIsLong(t *testing.T) {
	var (
		m     Marker
		marks []int
	)
	for at := range 700 {
		backlog := 70_000.0
		if at < 50 || at == 400 {
			backlog = 65_536
		}
		if m.Marks(time.Duration(at)*time.Millisecond, backlog) {
			marks = append(marks, at)
		}
	}
	if want := []int{150, 221, 279, 329, 374, 501, 572, 630, 680}; !slices.Equal(marks, want) {
		t.Errorf("marks at %v ms, not %v", marks, want)
	}
}
