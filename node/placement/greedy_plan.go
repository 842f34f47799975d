package placement

import (
	"cmp"
	"slices"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// planGreedy returns the chunks that each router should hold.
//
// Placing the copy that saves most, again and again, wastes room: an early copy
// near the origin is made useless by later ones below it. So the routers then
// exchange copies for better ones. That can stop short of the best, so it is
// also tried from empty caches, which then fill from the edge inward.
func planGreedy(n node.Network) ([][]ndn.Key, error) {
	p, err := newAllocation(n)
	if err != nil {
		return nil, err
	}
	order := p.inward()
	p.exchange(order)
	keys, hops := p.keys(), p.hops()
	for _, router := range order {
		p.clear(router)
	}
	p.fill()
	p.exchange(order)
	if p.hops() < hops {
		keys = p.keys()
	}
	return keys, nil
}

// inward lists the caches, those farthest from their requests' origins first.
func (p *allocation) inward() []int {
	flow, hops := make([]float64, len(p.sizes)), make([]float64, len(p.sizes))
	for _, c := range p.chunks {
		for router, f := range c.flow {
			flow[router] += float64(f)
			hops[router] += float64(float64(f) * float64(c.Hops[router]))
		}
	}
	var order []int
	for router, size := range p.sizes {
		if size > 0 && hops[router] > 0 {
			order = append(order, router)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(hops[b]/flow[b], hops[a]/flow[a]) })
	return order
}

type offer struct {
	chunk  int
	saving float64
}

// best returns the n copies that would save most at a router, the best first.
func (p *allocation) best(router, n int) []offer {
	var offers []offer
	least := 0.0
	trim := func() {
		slices.SortFunc(offers, func(a, b offer) int {
			return cmp.Or(cmp.Compare(b.saving, a.saving), cmp.Compare(a.chunk, b.chunk))
		})
		if len(offers) >= n {
			offers, least = offers[:n], offers[n-1].saving
		}
	}
	for i := range p.chunks {
		c := &p.chunks[i]
		if float64(c.flow[router])*float64(c.Hops[router]+c.originHops) <= least {
			continue
		}
		if saving := c.saving(router); saving > least {
			if offers = append(offers, offer{i, saving}); len(offers)/2 >= n {
				trim()
			}
		}
	}
	trim()
	return offers
}

// exchange gives each router in turn the best copies, given the others', until none gains.
func (p *allocation) exchange(order []int) {
	const rounds, noise = 50, 1e-5
	for range rounds {
		gained := false
		for _, router := range order {
			var before, after float64
			for _, c := range p.copies[router] {
				before += p.chunks[c].saving(router)
			}
			offers := p.best(router, p.sizes[router])
			for _, o := range offers {
				after += o.saving
			}
			if after > before*(1+noise) {
				gained = true
				p.clear(router)
				for _, o := range offers {
					p.place(router, o.chunk)
				}
			}
		}
		if !gained {
			return
		}
	}
}

// fill places the copy that saves most until all caches are full. Savings only
// fall as copies are added, so an old figure is an upper bound: only the
// highest needs working out again.
func (p *allocation) fill() {
	// Offers are taken for this many times the room; exchange finds any that lie deeper.
	const depth = 16
	type candidate struct{ router, chunk int }
	var candidates []candidate
	var queue kit.Queue[float64] // of savings, negated
	for router, size := range p.sizes {
		if size == 0 {
			continue
		}
		for _, o := range p.best(router, min(size, len(p.chunks))*depth) {
			queue.Set(len(candidates), -o.saving)
			candidates = append(candidates, candidate{router, o.chunk})
		}
	}
	for queue.Len() > 0 {
		i := queue.Pop()
		router, c := candidates[i].router, candidates[i].chunk
		if len(p.copies[router]) == p.sizes[router] {
			continue
		}
		switch saving := p.chunks[c].saving(router); {
		case saving == 0:
		case -saving <= queue.Min():
			p.place(router, c)
		default:
			queue.Set(i, -saving)
		}
	}
}
