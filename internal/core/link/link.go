// Package link models one direction of a link, in the way that netem does.
package link

import (
	"math/rand/v2"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/seed"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// FrameOverhead is the Ethernet, IPv4 and UDP headers around each packet.
const FrameOverhead = 14 + 20 + 8

// Fate is what a link does with a packet.
type Fate uint8

// The fates.
const (
	Sent Fate = iota
	Lost
	QueueFull
)

// Shaper decides when packets arrive. A lab has millions, so it is small.
type Shaper struct {
	delay time.Duration
	Down  bool
	plain bool // it only delays
	shape *plan.Shape
	queue *queue // once it has had a bandwidth
	Rand  rand.PCG
}

// Shape is the one last set.
func (s *Shaper) Shape() *plan.Shape { return s.shape }

// Delay is that of its shape.
func (s *Shaper) Delay() time.Duration { return s.delay }

// Reshape may be called at any time. It keeps the shape, which must not change.
func (s *Shaper) Reshape(shape *plan.Shape) {
	s.shape, s.delay, s.Down = shape, max(shape.Delay, 0), shape.Down
	if s.plain = shape.Loss <= 0 && shape.Bandwidth <= 0 && shape.Jitter <= 0; shape.Bandwidth > 0 && s.queue == nil {
		s.queue = &queue{}
	}
}

// Offer gives the link a frame of that many bytes, and returns when it arrives.
func (s *Shaper) Offer(now time.Duration, bytes int) (time.Duration, Fate) {
	if s.plain {
		return now + s.delay, Sent
	}
	return s.offer(now, bytes)
}

func (s *Shaper) offer(now time.Duration, bytes int) (time.Duration, Fate) {
	shape := s.shape
	if shape.Loss > 0 && seed.Float(&s.Rand) < shape.Loss {
		return 0, Lost
	}
	if shape.Bandwidth > 0 {
		var ok bool
		if now, ok = s.queue.add(now, bytes, shape); !ok {
			return 0, QueueFull
		}
	}
	delay := shape.Delay
	if shape.Jitter > 0 {
		delay += time.Duration((2*seed.Float(&s.Rand) - 1) * float64(shape.Jitter))
	}
	return now + max(delay, 0), Sent
}

// Backlog is the bytes that wait to be sent.
func (s *Shaper) Backlog(now time.Duration) float64 {
	if s.queue == nil || len(s.queue.leaving) == 0 {
		return 0
	}
	return max(s.queue.leaving[len(s.queue.leaving)-1]-now, 0).Seconds() * s.shape.Bandwidth / 8
}

// queue holds, from index first, the times at which the packets still at this end will have been sent whole.
type queue struct {
	leaving []time.Duration
	first   int
}

func (q *queue) add(now time.Duration, bytes int, shape *plan.Shape) (left time.Duration, ok bool) {
	for q.first < len(q.leaving) && q.leaving[q.first] <= now {
		q.first++
	}
	if q.first > len(q.leaving)/2 {
		q.leaving = q.leaving[:copy(q.leaving, q.leaving[q.first:])]
		q.first = 0
	}
	// One of them is being sent, and so is not in the queue.
	if here := len(q.leaving) - q.first; here > shape.Queue {
		return 0, false
	} else if here > 0 {
		now = q.leaving[len(q.leaving)-1]
	}
	left = now + time.Duration(float64(8*bytes)*float64(time.Second)/shape.Bandwidth+0.5)
	q.leaving = append(q.leaving, left)
	return left, true
}
