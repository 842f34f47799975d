package sharing

import (
	"math"

	"github.com/ndnlab/ndnlab/node"
)

var adaptiveKind = kind{
	node.Scheme{
		Name:   "adaptive",
		Doc:    "feedback moves the shares until the catalogs' hit ratios at this router are in the proportion of their weights",
		Source: survey,
		Params: []node.Param{
			{Name: "interval", Doc: "lookups between two corrections", Kind: node.Integer, Default: 200, Min: 10, Max: 1e9},
			{Name: "gain", Doc: "a hit ratio 1% too low raises the share by this many percent", Default: 0.2, Min: 0.001, Max: 1},
		},
	},
	func(weights []float64, capacity int, p node.Params) Policy {
		a := &adaptive{
			weighted: fractions(weights),
			target:   fractions(weights),
			classes:  make([]lookups, len(weights)),
			interval: p.Int("interval"),
			floor:    0.5 / float64(max(capacity, 1)),
		}
		// A large cache takes many intervals to follow its shares, and would overshoot.
		a.gain = p.Float("gain") * min(1, float64(a.interval)/float64(max(capacity, 1)))
		return a
	},
}

// adaptive is an integral controller on the logarithm of each share.
type adaptive struct {
	weighted
	target         []float64
	classes        []lookups
	interval, seen int
	gain, floor    float64
}

// lookups are counts that halve at each correction.
type lookups struct{ hits, all float64 }

func (l lookups) idle() bool { return l.all < 0.01 }

func (a *adaptive) Observe(class int, hit bool) {
	a.classes[class].all++
	if hit {
		a.classes[class].hits++
	}
	if a.seen++; a.seen == a.interval {
		a.seen = 0
		a.correct()
	}
}

func (a *adaptive) correct() {
	var ratios, targets, sum float64
	for c, l := range a.classes {
		if !l.idle() {
			ratios += l.hits / l.all
			targets += a.target[c]
		}
	}
	for c, l := range a.classes {
		short := 0.0 // of its due hit ratio, as a fraction
		if l.idle() {
			short = -1
		} else if due := ratios * a.target[c] / targets; due > 0 {
			short = max(1-l.hits/l.all/due, -4)
		}
		a.weighted[c] = max(a.weighted[c]*math.Exp(a.gain*short), a.floor)
		sum += a.weighted[c]
		a.classes[c] = lookups{l.hits / 2, l.all / 2}
	}
	for c := range a.weighted {
		a.weighted[c] /= sum
	}
}
