package placement

import (
	"math/rand/v2"
	"testing"
)

func TestSlumpTellsAFallFromNoise(t *testing.T) {
	for _, burst := range []int{1, 25} {
		r, s := rand.New(rand.NewPCG(1, 1)), slump{batch: 100}
		feed := func(batches int, ratio float64) (alarms int) {
			for range batches * s.batch / burst {
				hit := r.Float64() < ratio
				for range burst {
					if s.observe(hit) {
						alarms++
					}
				}
			}
			return alarms
		}
		feed(200, 0.7)
		if alarms := feed(2000, 0.7); alarms > 10 {
			t.Errorf("bursts of %d: %d false alarms in 2,000 batches", burst, alarms)
		}
		if feed(5, 0) == 0 {
			t.Errorf("bursts of %d: no alarm within 5 batches of a fall", burst)
		}
	}
}
