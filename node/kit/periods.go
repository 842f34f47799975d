package kit

import "time"

// Periods divides time into periods without a timer, so that an idle router sleeps.
type Periods struct {
	Length time.Duration
	start  time.Duration // of the period under way
}

// Advance returns how many periods have ended since the last call.
func (p *Periods) Advance(now time.Duration) int64 {
	if now-p.start < p.Length {
		return 0
	}
	ended := (now - p.start) / p.Length
	p.start += ended * p.Length
	return int64(ended)
}
