package placement

import (
	"math"
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// popularity compares a name's requests, which count for less as they age, with those of the most requested.
type popularity struct {
	router node.Router
	window time.Duration
	rates  *kit.Rates
	top    kit.Count
}

func newPopularity(r node.Router) popularity {
	window := r.Params().Duration("window")
	return popularity{router: r, window: window, rates: kit.NewRates(window, r.Params().Int("history"))}
}

func (p *popularity) OnInterest(i node.Interest) {
	now := p.router.Now()
	if p.rates.Observe(now, i.Key()); p.rates.Count(i.Key()).At(now, p.window) > p.top.At(now, p.window) {
		p.top = p.rates.Count(i.Key())
	}
}

// of goes from 0, for a name that was asked for once, to 1 for the most requested. Counts span decades, so it is logarithmic.
func (p *popularity) of(key ndn.Key) float64 {
	now := p.router.Now()
	top := p.top.At(now, p.window)
	if top <= 1 {
		return 1
	}
	return math.Log(max(p.rates.Count(key).At(now, p.window), 1)) / math.Log(top)
}
