package topology

import (
	"fmt"
	"math"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

var line = Kind{
	Name: "line", Summary: "routers in a row, r1 at one end",
	Params: []Param{nodes(5, 1)},
	build: func(s *sketch) error {
		s.lattice(1, s.int("nodes"))
		return nil
	},
}

var grid = Kind{
	Name: "grid", Summary: "rows and columns, r1 in a corner",
	Params: []Param{count("rows", "rows", 3, 1, MaxNodes), count("columns", "columns", 3, 1, MaxNodes)},
	build: func(s *sketch) error {
		if err := fits(s.params["rows"]*s.params["columns"], 0); err != nil {
			return err
		}
		s.lattice(s.int("rows"), s.int("columns"))
		return nil
	},
}

func (s *sketch) lattice(rows, columns int) {
	for row := range rows {
		for column := range columns {
			i := s.add(float64(column), float64(-row))
			if column > 0 {
				s.join(i-1, i)
			}
			if row > 0 {
				s.join(i-columns, i)
			}
		}
	}
}

var ring = Kind{
	Name: "ring", Summary: "routers in a circle",
	Params: []Param{nodes(6, 3)},
	build: func(s *sketch) error {
		n := s.int("nodes")
		for i := range n {
			s.join(s.add(onCircle(i, n)), (i+1)%n)
		}
		return nil
	},
}

var star = Kind{
	Name: "star", Summary: "r1 in the middle, joined to each of the others",
	Params: []Param{nodes(6, 2)},
	build: func(s *sketch) error {
		hub, n := s.add(0, 0), s.int("nodes")-1
		for i := range n {
			s.join(hub, s.add(onCircle(i, n)))
		}
		return nil
	},
}

// onCircle spaces n points about one apart, clockwise from the top.
func onCircle(i, n int) (x, y float64) {
	radius := max(1, float64(n)/(2*math.Pi))
	sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
	return radius * sin, radius * cos
}

var fatTree = Kind{
	Name: "fat-tree", Summary: "a data centre of k pods: core, aggregation and edge routers, and k³/4 hosts as leaves",
	Params: []Param{count("k", "ports of each switch; even", 4, 2, 110)},
	build: func(s *sketch) error {
		k, half := s.int("k"), s.int("k")/2
		if k%2 != 0 {
			return &problem.Error{Cause: fmt.Sprintf("a fat tree's k must be even, not %d", k), Remedy: fmt.Sprintf("give %d or %d", k-1, k+1)}
		}
		hosts := k * half * half
		layer := func(n, height int) (first int) {
			for i := range n {
				s.add((float64(i)+0.5)*float64(hosts)/float64(n), float64(height*hosts)/6)
			}
			return len(s.Nodes) - n
		}
		core, aggregation, edge, host := layer(half*half, 3), layer(k*half, 2), layer(k*half, 1), layer(hosts, 0)
		for i := range k * half {
			for port := range half {
				s.join(aggregation+i, core+i%half*half+port)
				s.join(aggregation+i, edge+i/half*half+port)
				s.join(edge+i, host+i*half+port)
			}
		}
		return nil
	},
}
