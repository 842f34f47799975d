package reproduce

import (
	"testing"

	"pgregory.net/rapid"
)

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		stance     stance
		mean, half float64
		want       Verdict
		settled    bool
	}{
		{gainOf(20), 20, 1, Holds, true},
		{gainOf(20), 15, 0, Holds, true},
		{gainOf(20), 25, 0, Holds, true},
		{gainOf(20), 16, 2, Holds, false},
		{gainOf(20), 14, 2, AnotherSize, false},
		{gainOf(20), 10, 1, AnotherSize, true},
		{gainOf(20), 40, 1, AnotherSize, true},
		{gainOf(20), 20, 21, Fails, false},
		{gainOf(20), 0, 0, Fails, true},
		{gainOf(20), -1, 2, Fails, false},
		{gainOf(20), -20, 1, Fails, true},
		{better, 0.2, 0.1, Holds, true},
		{better, 5, 6, Fails, false},
		{better, -5, 1, Fails, true},
		{worse, 5, 1, Holds, true}, // such a claim measures the loss
		{level, -3, 1, Holds, true},
		{level, 0, 6, Fails, false},
		{level, 4, 2, Fails, false},
		{level, 9, 2, Fails, true},
		{valueOf(50), 46, 0.5, Holds, true},
		{valueOf(50), 54, 2, Holds, false},
		{valueOf(50), 60, 2, Fails, true},
		{valueOf(50), 40, 2, Fails, true},
	} {
		if got, settled := c.stance.judge(c.mean, c.mean-c.half, c.mean+c.half); got != c.want || settled != c.settled {
			t.Errorf("%+v: %v, settled %v", c, got, settled)
		}
	}
}

func TestASettledVerdictIsThatOfItsWholeInterval(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.SampledFrom([]stance{gainOf(8), better, level, valueOf(8)}).Draw(t, "stance")
		// The odd offset keeps every end off the edge of a band.
		mean, half := float64(rapid.IntRange(-80, 160).Draw(t, "mean"))/10+0.01, float64(rapid.IntRange(0, 50).Draw(t, "half"))/10
		v, settled := s.judge(mean, mean-half, mean+half)
		same := true
		for i := range 101 {
			same = same && s.at(mean+half*float64(i-50)/50) == v
		}
		if settled != same {
			t.Fatalf("%v ± %v: %v, settled %v", mean, half, v, settled)
		}
	})
}
