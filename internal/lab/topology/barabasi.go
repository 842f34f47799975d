package topology

import "slices"

var barabasiAlbert = Kind{
	Name: "barabasi-albert", Summary: "scale-free: each new router joins earlier ones, in proportion to their degree",
	Params: []Param{nodes(50, 2), count("links", "links that each new router brings", 2, 1, 100)},
	build: func(s *sketch) error {
		n, links := s.int("nodes"), s.int("links")
		if err := fits(float64(n), float64(n*links)); err != nil {
			return err
		}
		s.Nodes = make([]Node, n)
		var ends, chosen []int // ends holds each node once for each of its links
		for i := 1; i < n; i++ {
			for chosen = chosen[:0]; len(chosen) < min(i, links); {
				other := len(chosen) // the first routers all join each other
				if i > links {
					other = ends[s.rand.IntN(len(ends))]
				}
				if !slices.Contains(chosen, other) {
					chosen = append(chosen, other)
				}
			}
			for _, other := range chosen {
				s.join(other, i)
				ends = append(ends, other, i)
			}
		}
		return nil
	},
}
