package placement

import (
	"math"
	"math/rand/v2"
	"testing"
)

// cercCost is the hops a second of a name's requests, and the losses, when the routers in a bit set keep it.
func cercCost(path []cercStop, set uint) (cost float64) {
	for from, stop := range path {
		own := stop.rate
		if from > 0 {
			own -= path[from-1].rate
		}
		server := 0.0
		for k := len(path) - 1; k >= from; k-- {
			if set>>k&1 == 1 {
				server = path[k].distance
			}
		}
		cost += own*(stop.distance-server) + float64(set>>from&1)*stop.loss
	}
	return cost
}

func TestCercEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		path, rate, beyond := make([]cercStop, r.IntN(9)), 0.0, r.IntN(3)
		for k := range path {
			rate += float64(r.IntN(3)) * r.Float64()
			path[k] = cercStop{rate: rate, loss: float64(r.IntN(6)) * r.Float64(), distance: float64(beyond + len(path) - k)}
		}
		least := math.Inf(1)
		for set := range uint(1) << len(path) {
			least = min(least, cercCost(path, set))
		}
		var chosen uint
		for k := cercChoose(path); k >= 0; k = path[k].below {
			chosen |= 1 << k
		}
		if got := cercCost(path, chosen); got > least+1e-9 {
			t.Fatalf("the set %b costs %v, and the best %v, on %+v", chosen, got, least, path)
		}
	}
}
