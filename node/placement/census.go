package placement

import (
	"cmp"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// census is the demand that a controller has been told of, as counts that decay.
type census struct {
	control *kit.Control
	window  time.Duration
	history int
	chunks  []censusChunk
	places  map[ndn.Key]int // in chunks
}

type censusChunk struct {
	name  ndn.Name
	total kit.Count
	at    map[int]kit.Count // by router
}

func newCensus(c *kit.Control) census {
	return census{control: c, window: c.Params().Duration("window"), history: c.Params().Int("history"), places: map[ndn.Key]int{}}
}

func (c *census) OnReport(r kit.Report) {
	now := c.control.Now()
	for _, asked := range r.Requests {
		place, known := c.places[asked.Name.Key()]
		if !known {
			place = len(c.chunks)
			c.places[asked.Name.Key()], c.chunks = place, append(c.chunks, censusChunk{name: asked.Name, at: map[int]kit.Count{}})
		}
		chunk := &c.chunks[place]
		here := chunk.at[r.Router]
		here.Add(now, c.window, float64(asked.Count))
		chunk.at[r.Router] = here
		chunk.total.Add(now, c.window, float64(asked.Count))
	}
}

// rank puts the most requested chunks first, and forgets those beyond the history.
func (c *census) rank() {
	slices.SortStableFunc(c.chunks, func(a, b censusChunk) int { return cmp.Compare(b.total.Fades(c.window), a.total.Fades(c.window)) })
	c.chunks = slices.Delete(c.chunks, min(len(c.chunks), c.history), len(c.chunks))
	clear(c.places)
	for place, chunk := range c.chunks {
		c.places[chunk.name.Key()] = place
	}
}
