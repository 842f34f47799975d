package plan

import "time"

// Unsettled stands for the end of a warm-up that is not known yet. It is later
// than any time that a lab can name, and events count from it.
const Unsettled = time.Duration(1 << 61)

// Settle ends an Auto warm-up at a time, and brings forward what counts from its end.
func (l *Lab) Settle(warmup time.Duration) {
	move := func(at *time.Duration) {
		if *at >= Unsettled {
			*at += warmup - Unsettled
		}
	}
	move(&l.Warmup)
	for i := range l.Events {
		move(&l.Events[i].At)
	}
	for i := range l.Routers {
		r := &l.Routers[i]
		for j := range r.Changes {
			move(&r.Changes[j].At)
		}
		for _, c := range r.Consumers {
			for j := range c.Phases {
				move(&c.Phases[j].From)
			}
		}
	}
}

// Rate is the objects a second that all consumers together ask for at a time.
func (l *Lab) Rate(at time.Duration) (rate float64) {
	for i := range l.Routers {
		for j := range l.Routers[i].Consumers {
			rate += l.Routers[i].Consumers[j].PhaseAt(at).Rate
		}
	}
	return rate
}

// Beat is the span of which an Auto warm-up is a multiple: a second, halved or
// doubled until it holds 50 to 100 requests. So where a recorded run ended can
// be told from its last request.
func (l *Lab) Beat() time.Duration {
	beat, rate := time.Second/512, l.Rate(0)
	for rate > 0 && rate*beat.Seconds() < 50 && beat < Unsettled>>12 {
		beat *= 2
	}
	return beat
}
