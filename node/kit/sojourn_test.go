package kit

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestSojournTable1(t *testing.T) {
	for _, c := range []struct {
		x          int
		rate, want float64
	}{
		{2, 3, 5. / 12}, {2, 2, 2. / 9}, {2, 1, 17. / 180},
		{1, 1, 1. / 30}, {1, 2, 1. / 12}, {1, 3, 1. / 6},
	} {
		if got := SojournTime(c.x, c.rate, 6-c.rate); math.Abs(got/c.want-1) > 1e-14 {
			t.Errorf("x = %d, rate %v: got %v, want %v", c.x, c.rate, got, c.want)
		}
	}
}

func TestSojournLimits(t *testing.T) {
	for _, c := range []struct {
		x                int
		lambda, mu, want float64
	}{
		{0, 1, 1, 0},
		{5, 0, 1, 0},
		{5, 0, 0, 0},
		{5, 1, 0, math.Inf(1)},
		{5, 1, -1e-18, math.Inf(1)},
		{5, 1, 5e-324, math.Inf(1)},
		{5, 5e-324, 100, 0},
	} {
		if got := SojournTime(c.x, c.lambda, c.mu); got != c.want {
			t.Errorf("SojournTime(%d, %v, %v) = %v, want %v", c.x, c.lambda, c.mu, got, c.want)
		}
	}
}

// exact is the plain formula, with enough bits that cancellation does no harm.
func exact(x int, lambda, mu float64) float64 {
	number := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(2048) }
	base, power := number(0).Quo(number(mu), number(0).Add(number(lambda), number(mu))), number(1)
	for n := x; n > 0; n >>= 1 {
		if n&1 == 1 {
			power.Mul(power, base)
		}
		base.Mul(base, base)
	}
	second := number(0).Quo(number(0).Sub(number(1), power), number(lambda))
	first := number(0).Quo(number(float64(x)), number(mu))
	v, _ := first.Sub(first, second).Float64()
	return v
}

func TestSojournAccurateAtEveryRate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return math.Pow(10, low+(high-low)*rng.Float64()) }
	for i := range 4000 {
		x, lambda, mu := int(between(0, 6)), between(-8, 4), between(-3, 6)
		if i%2 == 0 {
			lambda = between(-200, -8)
		}
		if got, want := SojournTime(x, lambda, mu), exact(x, lambda, mu); !(math.Abs(got/want-1) < 1e-13) {
			t.Fatalf("SojournTime(%d, %v, %v) = %v, want %v", x, lambda, mu, got, want)
		}
	}
}
