package model

import (
	"context"
	"fmt"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/node/kit"
)

// The setting of section 4.1 of Wang et al. (2015). It gives no alpha.
const (
	paperObjects    = 1000
	paperRate       = 5
	paperAlpha      = 0.8
	paperOriginHops = 100
)

// Experiment is the numerical experiment of the sojourn-time paper.
type Experiment struct {
	Lines  []Line   `json:"lines"`  // its figures 7 and 8
	Bounds []Spread `json:"bounds"` // its figure 9
}

// Line is one placement on a line of caches, the consumers' end first. All are
// rates a second. Hops are counted as in equations 15 and 16: 1 for a hit at
// the router itself and 100 for the origin.
type Line struct {
	Name      string `json:"name"`
	Sizes     []int  `json:"sizes"`
	Placement string `json:"placement"`
	// By router, over all the requests that arrive there.
	Misses []float64 `json:"misses"`
	Hops   []float64 `json:"hops"`
	Copies []float64 `json:"copies"`
	// ObjectHops is by object, over the consumers' requests.
	ObjectHops []float64 `json:"objectHops"`
}

// Spread is the distance between the bounds at one cache, for the most popular objects.
type Spread struct {
	Alpha       float64   `json:"alpha"`
	Size        int       `json:"size"`
	MissRate    []float64 `json:"missRate"`     // equation 17
	SojournTime []float64 `json:"sojournTimeS"` // equation 18
}

// SojournExperiment computes the paper's figures from its equations.
func SojournExperiment(ctx context.Context) (*Experiment, error) { return sojournExperiment(ctx, 500) }

func sojournExperiment(ctx context.Context, rounds int) (*Experiment, error) {
	e := &Experiment{}
	for _, line := range []Line{
		{Name: "rising", Sizes: []int{5, 10, 15, 20, 25, 30, 35, 40, 45, 50}},
		{Name: "shuffled", Sizes: []int{13, 9, 14, 6, 15, 8, 12, 10, 7, 11}},
	} {
		for _, line.Placement = range append([]string{"lce"}, sojournRules...) {
			n, err := paperLine(line.Sizes, line.Placement, paperAlpha)
			if err != nil {
				return nil, err
			}
			if line.Placement == "lce" {
				err = n.settle(ctx, n.markovCache(n.mostSinking))
			} else {
				err = n.settleSojourn(ctx, line.Placement, rounds)
			}
			if err != nil {
				return nil, err
			}
			e.Lines = append(e.Lines, n.measure(line))
		}
	}
	for _, alpha := range []float64{0.8, 1.2} {
		for _, size := range []int{10, 50} {
			n, err := paperLine([]int{size}, "lce", alpha)
			if err != nil {
				return nil, err
			}
			e.Bounds = append(e.Bounds, n.spread(alpha, size))
		}
	}
	return e, nil
}

func paperLine(sizes []int, placement string, alpha float64) (*network, error) {
	source := &kit.RouteTree{Origin: len(sizes)}
	n := &network{catalogs: []plan.Catalog{{Objects: paperObjects, Alpha: alpha}}, sources: []*kit.RouteTree{source}}
	own := traffic.Popularity(&n.catalogs[0])
	for k := range own {
		own[k] *= paperRate
		n.objects = append(n.objects, object{source: source, chunks: 1})
	}
	for v := range len(sizes) + 1 {
		r, parent := &router{id: v, name: fmt.Sprint(v + 1)}, -1
		if v < len(sizes) {
			r.cache = plan.Cache{Size: sizes[v], Placement: plan.Choice{Name: placement}, Replacement: plan.Choice{Name: "lru"}}
			r.own, parent = own, v+1
		}
		n.routers = append(n.routers, r)
		source.Parent, source.Hops, source.Upward = append(source.Parent, parent), append(source.Hops, len(sizes)-v), append(source.Upward, v)
	}
	return n, n.start()
}

func (n *network) measure(line Line) Line {
	caches := len(line.Sizes)
	line.Hops, line.ObjectHops = make([]float64, caches), make([]float64, len(n.objects))
	for _, r := range n.routers[:caches] {
		line.Misses, line.Copies = append(line.Misses, n.sum(r.missed)), append(line.Copies, r.insertions)
	}
	for k := range n.objects {
		for i, from := range n.routers[:caches] {
			hops, unanswered := 0.0, 1.0
			for j, r := range n.routers[i:caches] {
				miss := r.missed[k] / r.arriving[k]
				hops += unanswered * (1 - miss) * float64(j+1)
				unanswered *= miss
			}
			hops += unanswered * paperOriginHops
			line.Hops[i] += from.arriving[k] * hops
			line.ObjectHops[k] += from.own[k] * hops
		}
	}
	return line
}

func (n *network) spread(alpha float64, size int) Spread {
	const shown = 100
	s, rates := Spread{Alpha: alpha, Size: size}, n.routers[0].own
	most, least := n.mostSinking(size, rates), n.leastSinking(size, rates)
	for _, rate := range rates[:shown] {
		s.MissRate = append(s.MissRate, rate*(outside(size, rate, most(rate))-outside(size, rate, least(rate))))
		s.SojournTime = append(s.SojournTime, kit.SojournTime(size, rate, least(rate))-kit.SojournTime(size, rate, most(rate)))
	}
	return s
}
