package planner

import (
	"fmt"
	"math"
	"slices"

	"github.com/ndnlab/ndnlab/internal/lab/sizing"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/node"
)

func (p *planner) sizeCaches(network node.Network) {
	var sharers []int
	known := map[*syntax.Value]int{}
	for i, n := range p.nodes {
		size := n.Cache.Over(&p.file.Cache.Cache).Size
		if _, ok := known[size.Src]; !ok {
			known[size.Src] = p.chunks(size)
		}
		p.lab.Routers[i].Cache.Size = known[size.Src]
		if (n.Cache == nil || !n.Cache.Size.Given()) && !p.soleOrigin(i) {
			sharers = append(sharers, i)
		}
	}
	if note := sizing.Apply(p.file.Cache.Sizing.Value, p.lab, network, sharers); note != "" {
		p.Note("%s", note)
	}
}

// soleOrigin reports whether a router produces every object, so that its cache is of no use.
func (p *planner) soleOrigin(router int) bool {
	return !slices.ContainsFunc(p.demands, func(d *demand) bool {
		return d.nodes != nil && (len(d.origins) != 1 || d.origins[0] != router)
	})
}

// chunks converts a size. One above zero must hold a chunk.
func (p *planner) chunks(c spec.Capacity) int {
	var chunks float64
	switch {
	case c.Share > 0:
		all := 0.0
		for i := range p.lab.Catalogs {
			all += float64(p.lab.Catalogs[i].Objects) * p.lab.Catalogs[i].MeanChunks()
		}
		chunks = math.Round(c.Share * all)
	case c.Bytes > 0:
		largest := 0
		for _, catalog := range p.lab.Catalogs {
			if largest != 0 && catalog.ChunkSize != largest {
				p.Note("caches count chunks, and the catalogs' chunks differ in size: a size in bytes is divided by the largest")
			}
			largest = max(largest, catalog.ChunkSize)
		}
		chunks = float64(c.Bytes / int64(largest))
	default:
		return c.Chunks
	}
	if chunks < 1 || chunks > spec.MaxCacheChunks {
		p.Refuse(c.Src, fmt.Sprintf("a cache of %s holds %.0f chunks", syntax.Shorten(c.Src.Text), chunks), fmt.Sprintf("give one of 1 to %d chunks, or 0 for none", spec.MaxCacheChunks))
		return 0
	}
	return int(chunks)
}
