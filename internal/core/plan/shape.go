package plan

import "time"

// Shape is what a link does to packets. A link's is from its From to its To.
type Shape struct {
	Delay     time.Duration
	Jitter    time.Duration // uniform, either way
	Loss      float64       // from 0 to 1
	Bandwidth float64       // bits a second; 0 is unlimited
	Queue     int           // packets that may wait for a limited link
	Down      bool          // in both directions
	// Reverse is the other direction, if that differs. It is never changed.
	Reverse *Shape `json:",omitempty"`
}

// The ranges of a link's settings, wherever they are given.
const (
	MaxDelay     = time.Hour
	MinBandwidth = 1
	MaxBandwidth = 1e15
	MaxQueue     = 10_000_000
)

// Join makes the shape of a link from those of its directions.
func Join(there, back Shape) Shape {
	there.Reverse, back.Reverse, back.Down = nil, nil, there.Down
	if back != there {
		there.Reverse = &back
	}
	return there
}

// Ways returns the two directions, this one first.
func (s Shape) Ways() [2]Shape {
	back := s.Reverse
	if s.Reverse = nil; back == nil {
		return [2]Shape{s, s}
	}
	return [2]Shape{s, *back}
}

// Back is the link as its other end sees it.
func (s Shape) Back() Shape {
	if s.Reverse == nil {
		return s
	}
	return Join(*s.Reverse, s)
}

// From is the link as one of its ends sees it.
func (s Shape) From(l *Link, router int) Shape {
	if router == l.From {
		return s
	}
	return s.Back()
}

// Worst has, of each setting, the worse of the two directions'.
func (s Shape) Worst() Shape {
	if back := s.Reverse; back != nil {
		s.Delay, s.Jitter, s.Loss, s.Queue = max(s.Delay, back.Delay), max(s.Jitter, back.Jitter), max(s.Loss, back.Loss), max(s.Queue, back.Queue)
		if s.Reverse = nil; back.Bandwidth > 0 && (s.Bandwidth == 0 || back.Bandwidth < s.Bandwidth) {
			s.Bandwidth = back.Bandwidth
		}
	}
	return s
}

// Shortest is the least time that a packet takes, either way.
func (s Shape) Shortest() time.Duration {
	ways := s.Ways()
	return max(min(ways[0].Delay-ways[0].Jitter, ways[1].Delay-ways[1].Jitter), 0)
}
