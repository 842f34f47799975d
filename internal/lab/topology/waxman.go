package topology

import (
	"math"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

var waxman = Kind{
	Name: "waxman", Summary: "routers scattered on a square; two at distance d are joined with probability beta·exp(−d/(alpha·diagonal))",
	Params: []Param{
		nodes(50, 2),
		{Name: "alpha", Summary: "the reach of links, as a share of the diagonal", Default: 0.15, Min: 0.01, Max: 100},
		{Name: "beta", Summary: "the density of links; 0 aims at a mean degree of 4", Max: 1},
	},
	build: func(s *sketch) error {
		n, beta := s.int("nodes"), s.params["beta"]
		reach := s.params["alpha"] * math.Sqrt2
		pairs, nearness := float64(n)*float64(n-1)/2, meanNearness(reach)
		if beta == 0 {
			beta = min(1, 2*float64(n)/(pairs*nearness))
		}
		if err := fits(float64(n), pairs*beta*nearness); err != nil {
			return err
		}
		if pairs*beta > 1e8 {
			return &problem.Error{Cause: "this Waxman graph takes too many draws", Remedy: "raise alpha, or lower beta or nodes"}
		}
		for range n {
			s.add(s.rand.Float64(), s.rand.Float64())
		}
		// Skip straight to the pairs that pass beta, so that the work follows the links and not the pairs.
		for a, b := 1, -1; ; {
			b += 1 + int(min(pairs, s.rand.ExpFloat64()/-math.Log1p(-beta)))
			for ; a < n && b >= a; a++ {
				b -= a
			}
			if a == n {
				break
			}
			if s.rand.Float64() < math.Exp(-s.distance(a, b)/reach) {
				s.join(b, a)
			}
		}
		s.connect()
		return nil
	},
}

// meanNearness averages exp(−d/reach) over the pairs of points in a unit square.
func meanNearness(reach float64) (mean float64) {
	const steps = 200
	for i := range steps * steps {
		dx, dy := (float64(i/steps)+0.5)/steps, (float64(i%steps)+0.5)/steps
		mean += 4 * (1 - dx) * (1 - dy) * math.Exp(-math.Hypot(dx, dy)/reach)
	}
	return mean / (steps * steps)
}

func (s *sketch) distance(a, b int) float64 {
	p, q := s.Nodes[a].Position, s.Nodes[b].Position
	return math.Hypot(p.X-q.X, p.Y-q.Y)
}

// connect joins the first node of each further part to the nearest of the nodes just before it.
func (s *sketch) connect() {
	const candidates = 64
	for i, part := range s.Parts() {
		if i == 0 || part != i {
			continue
		}
		nearest := i - 1
		for other := max(0, i-candidates); other < i; other++ {
			if s.distance(i, other) < s.distance(i, nearest) {
				nearest = other
			}
		}
		s.join(nearest, i)
	}
}
