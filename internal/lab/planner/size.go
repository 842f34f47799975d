package planner

import (
	"fmt"
	"math"

	"github.com/ndnlab/ndnlab/internal/core/plan"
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
		if n.Cache == nil || !n.Cache.Size.Given() {
			sharers = append(sharers, i)
		}
	}
	if note := sizing.Apply(p.file.Cache.Sizing.Value, p.lab, network, sharers); note != "" {
		p.Note("%s", note)
	}
}

// chunks converts a size. One above zero must hold a chunk.
func (p *planner) chunks(c spec.Capacity) int {
	var chunks float64
	switch {
	case c.Share > 0:
		all := 0.0
		for i := range p.lab.Catalogs {
			all += float64(p.lab.Catalogs[i].Objects) * meanChunks(&p.lab.Catalogs[i])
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

// meanChunks is the expected number of chunks in an object.
func meanChunks(c *plan.Catalog) float64 {
	chunk := int64(c.ChunkSize)
	if c.StepBytes == chunk {
		return float64(c.MinBytes+c.MaxBytes) / float64(2*chunk)
	}
	upTo := func(bytes int64) int64 { // the chunks of one object of each size from 1 to bytes
		whole := bytes / chunk
		return chunk*whole*(whole+1)/2 + bytes%chunk*(whole+1)
	}
	return float64(upTo(c.MaxBytes)-upTo(c.MinBytes-1)) / float64(c.MaxBytes-c.MinBytes+1)
}
