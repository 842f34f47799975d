package kit

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/slots"

	"github.com/ndnlab/ndnlab/node/ndn"
)

// Count is a sum that decays with the time constant window. The zero value is empty.
//
// Time is whatever the caller says it is, and never goes back: a scheme that
// ages its counts by requests passes the number of requests seen.
type Count struct {
	sum float64
	at  time.Duration
}

// At returns what is left of the sum.
func (c Count) At(now, window time.Duration) float64 {
	if now == c.at || c.sum == 0 {
		return c.sum
	}
	// The conversion keeps the product from fusing with a caller's addition.
	return float64(c.sum * math.Exp(float64(c.at-now)/float64(window)))
}

// Add adds to the sum.
func (c *Count) Add(now, window time.Duration, weight float64) {
	c.sum, c.at = c.At(now, window)+weight, now
}

// Fades returns when the sum has decayed to 1, which may be in the past. Counts
// with one window decay alike, so this orders them by size at any time, and a
// queue of them needs no attention as time passes.
func (c Count) Fades(window time.Duration) time.Duration {
	const far = 1 << 61
	return c.at + time.Duration(max(-far, min(far, float64(window)*math.Log(c.sum))))
}

// Rates estimates how often the names that were asked for most recently are
// asked for. A rate is a [Count] divided by its window.
type Rates struct {
	window  time.Duration
	history int
	index   slots.Index[ndn.Key]
	recent  List    // empty until a name has to go: most tables never fill
	counts  []Count // by slot
	total   Count
}

// NewRates returns a table that remembers at most history names. Both arguments are positive.
func NewRates(window time.Duration, history int) *Rates {
	return &Rates{window: window, history: history}
}

// Observe counts one request.
func (t *Rates) Observe(now time.Duration, key ndn.Key) { t.Add(now, key, 1) }

// Add counts a request that weighs more or less than one.
func (t *Rates) Add(now time.Duration, key ndn.Key, weight float64) {
	slot := t.index.Find(key)
	if slot == None {
		slot = t.remember(key)
	} else if t.recent.Len() > 0 {
		t.recent.MoveToFront(slot)
	}
	t.counts[slot].Add(now, t.window, weight)
	t.total.Add(now, t.window, weight)
}

func (t *Rates) remember(key ndn.Key) int {
	if t.index.Len() < t.history {
		t.counts = append(t.counts, Count{})
		return t.index.Add(key)
	}
	if t.recent.Len() == 0 {
		for _, slot := range slices.SortedStableFunc(t.index.All, func(a, b int) int { return cmp.Compare(t.counts[a].at, t.counts[b].at) }) {
			t.recent.PushFront(slot)
		}
	}
	slot := t.recent.Back()
	t.index.Remove(slot)
	t.index.Add(key) // takes the slot just freed
	t.recent.MoveToFront(slot)
	t.counts[slot] = Count{}
	return slot
}

// Count returns a copy of a name's count, empty if it is not remembered.
func (t *Rates) Count(key ndn.Key) Count {
	if slot := t.index.Find(key); slot != None {
		return t.counts[slot]
	}
	return Count{}
}

// Rate returns a name's requests a second.
func (t *Rates) Rate(now time.Duration, key ndn.Key) float64 { return t.rate(now, t.Count(key)) }

// Total returns the requests a second for all names, forgotten ones included.
// While there has been only one name, it is exactly that name's rate.
func (t *Rates) Total(now time.Duration) float64 { return t.rate(now, t.total) }

func (t *Rates) rate(now time.Duration, c Count) float64 {
	return c.At(now, t.window) / t.window.Seconds()
}

// Len counts the names that are remembered.
func (t *Rates) Len() int { return t.index.Len() }
