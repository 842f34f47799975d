package figure

import (
	"math"
	"math/rand/v2"
)

// A spring wants two nodes as far apart as the hops between them.
type spring struct {
	a, b   int32
	length float32
	weight float32
	oneWay bool // b is a pivot, which a does not move
}

const (
	allPairsUpTo = 300       // nodes; beyond, pivots stand for the far ones
	springBudget = 1_000_000 // for the pivots' springs
	nearby       = 12
	rounds       = 20
)

// stressLayout is stochastic gradient descent on the stress of the springs
// (Zheng, Pawar and Goodman, "Graph Drawing by Stochastic Gradient Descent").
func (g graph) stressLayout(root int) []XY {
	springs := g.springs(root)
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	weakest := 1.0
	for _, s := range springs {
		weakest = min(weakest, float64(s.weight))
	}
	at := make([]XY, len(g))
	for i := range at {
		at[i] = XY{random.Float64(), random.Float64()}
	}
	const lastStep = 0.03
	for round := range rounds {
		step := math.Pow(lastStep*weakest, float64(round)/(rounds-1)) / weakest
		for _, s := range springs {
			a, b := &at[s.a], &at[s.b]
			dx, dy := a.X-b.X, a.Y-b.Y
			distance := max(math.Sqrt(dx*dx+dy*dy), 1e-9)
			pull := min(step*float64(s.weight), 1) * (distance - float64(s.length)) / distance / 2
			a.X, a.Y = a.X-pull*dx, a.Y-pull*dy
			if !s.oneWay {
				b.X, b.Y = b.X+pull*dx, b.Y+pull*dy
			}
		}
	}
	layFlat(at)
	return at
}

func (g graph) springs(root int) []spring {
	var springs []spring
	add := func(a, b, hops int, weight float32, oneWay bool) {
		d := float32(hops)
		springs = append(springs, spring{int32(a), int32(b), d, weight / (d * d), oneWay})
	}
	reach := len(g)
	if len(g) > allPairsUpTo {
		reach = nearby
	}
	hops := g.unvisited()
	for a := range g {
		for _, b := range g.search(a, hops, reach) {
			if a < b || a > b && reach == nearby {
				add(a, b, hops[b], 1, false)
			}
			hops[b] = -1
		}
	}
	if reach == len(g) {
		return springs
	}

	// Each pivot is the node farthest from those before it.
	pivots := min(max(springBudget/len(g), 8), 50)
	nearest := g.unvisited()
	for pivot, i := root, 0; i < pivots; i++ {
		from, hops := pivot, g.unvisited()
		for _, n := range g.search(from, hops, len(g)) {
			if n != from {
				// A far pivot stands for more nodes than a near one.
				add(n, from, hops[n], float32(min(hops[n], len(g)/pivots)), true)
			}
			if nearest[n] < 0 || hops[n] < nearest[n] {
				nearest[n] = hops[n]
			}
			if nearest[n] > nearest[pivot] {
				pivot = n
			}
		}
	}
	return springs
}

// layFlat turns a drawing so that it is as low as it can be, which also squares up a grid.
func layFlat(at []XY) {
	turned := func(p XY, sin, cos float64) XY { return XY{p.X*cos - p.Y*sin, p.X*sin + p.Y*cos} }
	best, lowest := 0.0, math.Inf(1)
	for degrees := range 180 {
		angle := float64(degrees) * math.Pi / 180
		sin, cos := math.Sincos(angle)
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range at {
			y := turned(p, sin, cos).Y
			low, high = min(low, y), max(high, y)
		}
		if high-low < lowest {
			best, lowest = angle, high-low
		}
	}
	sin, cos := math.Sincos(best)
	for i, p := range at {
		at[i] = turned(p, sin, cos)
	}
}
