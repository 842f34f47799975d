package model

// totals are chunks a second, and their hops.
type totals struct{ requests, atOrigin, hops float64 }

func (t totals) figures() Figures {
	if t.requests == 0 {
		return Figures{}
	}
	origin := min(t.atOrigin/t.requests, 1)
	return Figures{CacheHitRatio: 1 - origin, OriginHitRatio: origin, MeanHops: t.hops / t.requests}
}

// prediction sums the settled flows. Each miss is one link for the Data to cross.
func (n *network) prediction() *Prediction {
	catalogs := make([]totals, len(n.catalogs))
	for k, o := range n.objects {
		t, atOrigin := &catalogs[o.catalog], o.chunks*n.routers[o.source.Origin].arriving[k]
		t.requests += o.chunks * o.rate
		t.atOrigin += atOrigin
		t.hops += atOrigin * float64(n.catalogs[o.catalog].OriginHops)
	}
	p := &Prediction{Warnings: []string{}}
	for _, r := range n.routers {
		for k, rate := range r.missed {
			catalogs[n.objects[k].catalog].hops += rate * n.objects[k].chunks
		}
		node := Node{Name: r.name, CacheSize: r.cache.Size, InsertionRate: r.insertions, CharacteristicTime: r.characteristicTime}
		if lookups := n.sum(n.lookups(r, nil)); r.cache.Size > 0 && lookups > 0 {
			node.MissRate = n.sum(r.missed)
			node.HitRate = max(lookups-node.MissRate, 0)
			node.HitRatio = node.HitRate / lookups
		}
		p.Nodes = append(p.Nodes, node)
		p.CopiesPerRequest += r.insertions
	}
	var all totals
	for c, t := range catalogs {
		p.Catalogs = append(p.Catalogs, Catalog{n.catalogs[c].Prefix.String(), t.figures()})
		all = totals{all.requests + t.requests, all.atOrigin + t.atOrigin, all.hops + t.hops}
	}
	p.Figures = all.figures()
	p.CopiesPerRequest /= all.requests
	return p
}

// inserts records that a share of a cache's misses leave a copy.
func (n *network) inserts(r *router, rates, miss []float64, share float64) {
	r.insertions = 0
	for k, rate := range rates {
		r.insertions += share * rate * miss[k] * n.objects[k].chunks
	}
}
