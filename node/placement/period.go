package placement

import "time"

// periods divides time into periods without a timer, so that an idle router sleeps.
type periods struct {
	length time.Duration
	start  time.Duration // of the period under way
}

// advance returns how many periods have ended since the last call.
func (p *periods) advance(now time.Duration) int64 {
	if now-p.start < p.length {
		return 0
	}
	ended := (now - p.start) / p.length
	p.start += ended * p.length
	return int64(ended)
}
