package traffic

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/ndnlab/ndnlab/internal/base/seed"
	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
)

// headRanks is how many ranks have a place of their own in the alias table.
const headRanks = 1 << 14

// law is a Zipf-Mandelbrot distribution.
type law struct {
	ranks    int
	alpha, q float64
}

func lawOf(c *plan.Catalog) law { return law{c.Objects, c.Alpha, c.Q} }

// weight is relative to rank 0's, so that a steep law does not underflow whole.
func (l law) weight(rank float64) float64 { return math.Exp(-l.alpha * math.Log1p(rank/(1+l.q))) }

// Popularity returns the probability of each rank.
func Popularity(c *plan.Catalog) []float64 {
	l, sum := lawOf(c), 0.0
	p := make([]float64, c.Objects)
	for rank := len(p) - 1; rank >= 0; rank-- {
		p[rank] = l.weight(float64(rank))
		sum += p[rank]
	}
	for rank := range p {
		p[rank] /= sum
	}
	return p
}

// sampler draws ranks exactly, in constant time and bounded memory. The first
// ranks come from an alias table. The rest share its last place, and come from
// the area under the continuous weight by rejection (Hörmann and Derflinger).
type sampler struct {
	law
	places []place
	tail   float64 // the area over the ranks past the head
}

type place struct {
	stay  uint64 // out of 2^64
	alias int
}

// Shared is what the consumers of one goroutine have in common. The zero value is ready.
type Shared struct {
	byLaw       map[law]*sampler
	populations map[*plan.Catalog]*population
	packet      wire.Packet
	spares      slots.Spares[underway]
}

func (s *Shared) living(run *plan.Run, c *plan.Catalog) *population {
	if s.populations[c] == nil {
		if s.populations == nil {
			s.populations = map[*plan.Catalog]*population{}
		}
		s.populations[c] = newPopulation(run, c)
	}
	return s.populations[c]
}

func (s *Shared) of(c *plan.Catalog) *sampler {
	l := lawOf(c)
	if s.byLaw[l] == nil {
		if s.byLaw == nil {
			s.byLaw = map[law]*sampler{}
		}
		s.byLaw[l] = newSampler(l)
	}
	return s.byLaw[l]
}

func newSampler(l law) *sampler {
	s := &sampler{law: l}
	weights := make([]float64, min(l.ranks, headRanks), min(l.ranks, headRanks)+1)
	for rank := range weights {
		weights[rank] = l.weight(float64(rank))
	}
	if l.ranks > headRanks {
		s.tail = s.area(float64(l.ranks) - 0.5)
		weights = append(weights, s.tail*l.weight(tailStart))
	}
	s.places = aliasTable(weights)
	return s
}

const tailStart = headRanks - 0.5

// area integrates the weight from tailStart to x, taking the weight there as 1.
func (s *sampler) area(x float64) float64 {
	base := tailStart + 1 + s.q
	t := math.Log1p((x - tailStart) / base)
	if s.alpha != 1 {
		t = math.Expm1((1-s.alpha)*t) / (1 - s.alpha)
	}
	return base * t
}

// reach is the inverse of area.
func (s *sampler) reach(area float64) float64 {
	base := tailStart + 1 + s.q
	t := area / base
	if s.alpha != 1 {
		t = math.Log1p((1-s.alpha)*t) / (1 - s.alpha)
	}
	return tailStart + float64(base*math.Expm1(t))
}

func (s *sampler) draw(rng *rand.PCG) int {
	for {
		i, fraction := bits.Mul64(rng.Uint64(), uint64(len(s.places)))
		rank := int(i)
		if p := s.places[rank]; fraction >= p.stay {
			rank = p.alias
		}
		if rank < headRanks {
			return rank
		}
		// The weight is convex, so the strip over a rank is at least its weight.
		area := seed.Float(rng) * s.tail
		x := min(max(math.Round(s.reach(area)), headRanks), float64(s.ranks-1))
		if area >= s.area(x+0.5)-s.weight(x)/s.weight(tailStart) {
			return int(x)
		}
	}
}

// aliasTable is Walker's method. It overwrites weights.
func aliasTable(weights []float64) []place {
	sum := 0.0
	for _, w := range weights {
		sum += w
	}
	places := make([]place, len(weights))
	var light, heavy []int32
	file := func(i int32) {
		if weights[i] < 1 {
			light = append(light, i)
		} else {
			heavy = append(heavy, i)
		}
	}
	for i := range weights {
		weights[i] *= float64(len(weights)) / sum
		places[i].alias = i
		file(int32(i))
	}
	for len(light) > 0 && len(heavy) > 0 {
		l, h := light[len(light)-1], heavy[len(heavy)-1]
		light, heavy = light[:len(light)-1], heavy[:len(heavy)-1]
		places[l] = place{stay: uint64(weights[l]*(1<<63)) << 1, alias: int(h)}
		weights[h] -= 1 - weights[l]
		file(h)
	}
	return places
}
