package topology

import (
	"fmt"
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// merge leaves one link between any two nodes, and none from a node to itself.
func (d *draft) merge() {
	first := make(map[[2]int]int, len(d.links))
	kept := d.links[:0]
	var loops []string
	var repeats, summed, unequal int
	for _, l := range d.links {
		pair := [2]int{min(l.From, l.To), max(l.From, l.To)}
		i, repeated := first[pair]
		switch {
		case l.From == l.To:
			loops = append(loops, d.nodes[l.From].Name)
		case !repeated:
			first[pair], kept = len(kept), append(kept, l)
		default:
			repeats++
			k := &kept[i]
			if d.sums && k.Bandwidth != nil && l.Bandwidth != nil {
				k.Bandwidth, l.Bandwidth = new(min(*k.Bandwidth+*l.Bandwidth, plan.MaxBandwidth)), nil
				summed++
			}
			conflicts := fill(&k.Delay, l.Delay) + fill(&k.Jitter, l.Jitter) + fill(&k.Loss, l.Loss) +
				fill(&k.Bandwidth, l.Bandwidth) + fill(&k.Cost, l.Cost) + fill(&k.Queue, l.Queue) + fill(&k.km, l.km)
			unequal += min(conflicts, 1)
		}
	}
	d.links = kept
	if loops != nil {
		d.note(fmt.Sprintf("dropped %s, at %s", unit.Counted(len(loops), "self-loop"), some(loops)))
	}
	if repeats > 0 {
		note := "merged " + unit.Counted(repeats, "parallel or reverse link")
		if summed > 0 {
			note += ", adding up their bandwidths"
		}
		if unequal > 0 {
			note += fmt.Sprintf("; %d had other settings than the first, which holds", unequal)
		}
		d.note(note)
	}
}

// fill sets a setting that is missing, and counts 1 if it is there and differs.
func fill[T comparable](setting **T, other *T) (conflicts int) {
	if *setting == nil {
		*setting = other
	} else if other != nil && **setting != *other {
		return 1
	}
	return 0
}

const (
	fibrePerKm  = 5 * time.Microsecond
	earthRadius = 6371.0 // km
)

// deriveDelays gives a link without a delay that of light in fibre, if its length is known.
func (d *draft) deriveDelays() {
	var derived, missing int
	for i := range d.links {
		l := &d.links[i]
		a, b := d.nodes[l.From], d.nodes[l.To]
		if l.km == nil && a.onEarth && b.onEarth {
			l.km = new(greatCircle(a.Node, b.Node))
		}
		switch {
		case l.Delay != nil:
		case l.km != nil:
			// Whole microseconds read well, and hide how machines differ in the last bit of a sine.
			l.Delay = new(time.Duration(*l.km * float64(fibrePerKm)).Round(time.Microsecond))
			derived++
		default:
			missing++
		}
	}
	if derived > 0 {
		d.note(fmt.Sprintf("took the delay of %s from distance, at 5 µs a km", unit.Counted(derived, "link")))
	}
	if missing > 0 {
		d.note(fmt.Sprintf("no delay or distance for %d of %s, so the default delay holds there", missing, unit.Counted(len(d.links), "link")))
	}
}

func greatCircle(a, b Node) (km float64) {
	const radians = math.Pi / 180
	p, q := a.Position, b.Position
	north, east := math.Sin((q.Y-p.Y)*radians/2), math.Sin((q.X-p.X)*radians/2)
	h := north*north + math.Cos(p.Y*radians)*math.Cos(q.Y*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(1, max(0, h))))
}
