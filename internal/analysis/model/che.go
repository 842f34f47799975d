package model

import (
	"context"
	"math"
)

// che is the approximation for one cache.
func che(ctx context.Context, n *network) (*Prediction, error) {
	if len(n.caches) != 1 {
		return nil, refuse("use the model rosensweig", "the model che describes one cache, and requests in this lab pass %d", len(n.caches))
	}
	return n.characteristic(ctx, Che)
}

// rosensweig takes the misses of each cache for independent requests at the
// next, with Che's approximation as the model of one.
func rosensweig(ctx context.Context, n *network) (*Prediction, error) {
	return n.characteristic(ctx, Rosensweig)
}

func (n *network) characteristic(ctx context.Context, name string) (*Prediction, error) {
	if err := n.covers(name, []string{"lce", "prob"}, []string{"lru", "fifo", "random"}); err != nil {
		return nil, err
	}
	if err := n.settle(ctx, n.cheCache); err != nil {
		return nil, err
	}
	return n.prediction(), nil
}

// An absence gives the probability that a chunk is not cached, when it is asked
// for y times in a characteristic time, and the slope at which that falls.
type absence func(y float64) (p, slope float64)

// lruAbsence is for a cache that keeps a share q of what it missed.
func lruAbsence(q float64) absence {
	return func(y float64) (p, slope float64) {
		idle := math.Exp(-y)
		all := idle + q*(1-idle)
		return idle / all, q * idle / all / all
	}
}

// fifoAbsence holds for random replacement too.
func fifoAbsence(q float64) absence {
	return func(y float64) (p, slope float64) {
		p = 1 / (1 + q*y)
		return p, q * p * p
	}
}

func (n *network) cheCache(r *router, rates, miss []float64) {
	q := 1.0
	if r.cache.Placement.Name == "prob" {
		if q = r.cache.Placement.Params.Float("p"); q == 0 {
			return
		}
	}
	absent := fifoAbsence(q)
	if r.cache.Replacement.Name == "lru" {
		absent = lruAbsence(q)
	}
	if r.characteristicTime = n.fillTime(rates, float64(r.cache.Size), absent); r.characteristicTime == 0 {
		clear(miss)
	} else {
		for k, rate := range rates {
			miss[k], _ = absent(rate * r.characteristicTime)
		}
	}
	n.inserts(r, rates, miss, q)
}

// fillTime solves for the time at which the expected contents equal the size,
// by Newton's method inside a bracket. It is 0 if all that is asked for fits.
func (n *network) fillTime(rates []float64, size float64, absent absence) float64 {
	// A request once in the age of the universe is none, and would overflow the time.
	const never = 1e-100
	asked := 0.0
	for k, rate := range rates {
		if rate > never {
			asked += n.objects[k].chunks
		}
	}
	if asked <= size {
		return 0
	}
	t := size / n.sum(rates)
	low, high := t, math.Inf(1)
	for range 500 {
		var held, growth float64
		for k, rate := range rates {
			p, slope := absent(rate * t)
			held += n.objects[k].chunks * (1 - p)
			growth += n.objects[k].chunks * slope * rate
		}
		if math.Abs(held-size) <= 1e-11*size || high-low <= 1e-13*low {
			break
		}
		if held < size {
			low = t
		} else {
			high = t
		}
		if t += (size - held) / growth; !(low < t && t < min(high, 1000*low)) {
			t = math.Sqrt(low * min(high, 1e6*low))
		}
	}
	return t
}
