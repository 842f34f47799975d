package lab

import (
	"time"

	"github.com/ndnlab/ndnlab/internal/plan"
)

// Outline is a lab's first run, with every node and link that the lab declares.
type Outline struct {
	Name     string           `json:"name"`
	Runs     int              `json:"runs"`
	Swept    []string         `json:"swept"`
	Nodes    []OutlineNode    `json:"nodes"`
	Links    []OutlineLink    `json:"links"`
	Catalogs []OutlineCatalog `json:"catalogs"`
	Events   int              `json:"events"`
	WarmupS  float64          `json:"warmupS"`
	MeasureS float64          `json:"durationS"`
	Notes    []string         `json:"notes"`
}

// OutlineNode is a router. One that is unused lies outside the part that is run.
type OutlineNode struct {
	Name        string `json:"name"`
	CacheSize   int    `json:"cacheSize"`
	Placement   string `json:"placement,omitempty"`
	Replacement string `json:"replacement,omitempty"`
	Forwarding  string `json:"forwarding,omitempty"`
	Unused      bool   `json:"unused,omitempty"`
}

// OutlineLink is a link as the lab starts.
type OutlineLink struct {
	From         string  `json:"from"`
	To           string  `json:"to"`
	DelayMs      float64 `json:"delayMs"`
	JitterMs     float64 `json:"jitterMs"`
	Loss         float64 `json:"loss"`
	BandwidthBps float64 `json:"bandwidthBps,omitempty"`
	Queue        *int    `json:"queue,omitempty"`
	Cost         float64 `json:"cost"`
	Down         bool    `json:"down,omitempty"`
}

// OutlineCatalog is a catalog, with the nodes that its rules chose.
type OutlineCatalog struct {
	Prefix    string   `json:"prefix"`
	Objects   int      `json:"objects"`
	Origins   []string `json:"origins"`
	Consumers []string `json:"consumers"`
	Rate      float64  `json:"totalRate"` // objects a second at the start, without a trace's
	Trace     string   `json:"trace,omitempty"`
}

// Outline plans the first run again, and describes it.
func (l *Lab) Outline() (*Outline, error) {
	p, err := l.planned(l.sweep.rows(0))
	if err != nil {
		return nil, err
	}
	o := &Outline{
		Name: l.Name, Runs: len(l.Points), Swept: append([]string{}, l.Keys...), Notes: append([]string{}, l.Notes...), Links: []OutlineLink{},
		Events: len(p.lab.Events), WarmupS: p.lab.Warmup.Seconds(), MeasureS: p.lab.Duration.Seconds(),
	}
	for _, n := range p.declared.nodes {
		if i, used := p.index[nodeKey(n.Name.v)]; used {
			r := &p.lab.Routers[i]
			o.Nodes = append(o.Nodes, OutlineNode{r.Name, r.Cache.Size, r.Cache.Placement.Name, r.Cache.Replacement.Name, r.Forwarding.Name, false})
		} else {
			o.Nodes = append(o.Nodes, OutlineNode{Name: n.Name.v, CacheSize: p.chunks(n.Cache.over(&p.spec.Cache.cacheSpec).Size), Unused: true})
		}
	}
	ms := func(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
	for _, e := range p.declared.links {
		own := e.over(p.spec.Topology.Link)
		s := own.shape()
		link := OutlineLink{o.Nodes[e.from].Name, o.Nodes[e.to].Name, ms(s.Delay), ms(s.Jitter), s.Loss, s.Bandwidth, nil, own.Cost.v, s.Down}
		if s.Bandwidth > 0 {
			link.Queue = &s.Queue
		}
		o.Links = append(o.Links, link)
	}
	for i, c := range p.lab.Catalogs {
		o.Catalogs = append(o.Catalogs, p.outlineCatalog(i, c))
	}
	return o, nil
}

func (p *planner) outlineCatalog(i int, c plan.Catalog) OutlineCatalog {
	o := OutlineCatalog{Prefix: c.Prefix.String(), Objects: c.Objects}
	if p.spec.Trace != nil {
		o.Trace = p.spec.Trace.File.v
	}
	for _, origin := range c.Origins {
		o.Origins = append(o.Origins, p.nodes[origin.Router].Name.v)
	}
	for _, n := range p.demands[i].nodes {
		if o.Consumers = append(o.Consumers, p.nodes[n].Name.v); o.Trace == "" {
			o.Rate += p.demands[i].streams[n].Phases[0].Rate
		}
	}
	return o
}
