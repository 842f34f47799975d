package planner

import (
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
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
	// AutoWarmup means that its length is not known before the run. WarmupS is then 0.
	AutoWarmup bool    `json:"autoWarmup"`
	MeasureS   float64 `json:"durationS"`
	// SimS is what sim measures, if that is longer.
	SimS  float64  `json:"simDurationS,omitempty"`
	Notes []string `json:"notes"`
}

// OutlineNode is a router. One that is unused lies outside the part that is run.
type OutlineNode struct {
	Name        string `json:"name"`
	CacheSize   int    `json:"cacheSize"`
	Placement   string `json:"placement,omitempty"`
	Replacement string `json:"replacement,omitempty"`
	Forwarding  string `json:"forwarding,omitempty"`
	Unused      bool   `json:"unused,omitempty"`
	// CacheBytes is set if bytes bound the cache. CacheSize is then the chunks of mean size that fit.
	CacheBytes int64 `json:"cacheBytes,omitempty"`
}

// OutlineLink is a link as the lab starts.
type OutlineLink struct {
	From string `json:"from"`
	To   string `json:"to"`
	OutlineWay
	Cost float64 `json:"cost"`
	Down bool    `json:"down,omitempty"`
	// Reverse is the way back, if that differs.
	Reverse *OutlineWay `json:"reverse,omitempty"`
}

// OutlineWay is one direction of a link.
type OutlineWay struct {
	DelayMs      float64 `json:"delayMs"`
	JitterMs     float64 `json:"jitterMs"`
	Loss         float64 `json:"loss"`
	BandwidthBps float64 `json:"bandwidthBps,omitempty"`
	Queue        *int    `json:"queue,omitempty"`
}

// OutlineCatalog is a catalog, with the nodes that its rules chose.
type OutlineCatalog struct {
	Prefix    string   `json:"prefix"`
	Objects   int      `json:"objects"`
	Origins   []string `json:"origins"`
	Consumers []string `json:"consumers"`
	Rate      float64  `json:"totalRate"` // objects a second at the start, without a trace's
	Trace     string   `json:"trace,omitempty"`
	// Churns means that objects are born and fade. Objects is then how many are alive.
	Churns bool `json:"churns,omitempty"`
}

// Describe plans a run, and fills in what its outline says of that run alone. It returns nil after a fault.
func Describe(file *spec.Lab, files *Files, f *syntax.Findings) *Outline {
	p := &planner{Findings: f, file: file, files: files}
	if p.plan(); f.Count > 0 {
		return nil
	}
	o := &Outline{
		Name: p.lab.Name, Links: []OutlineLink{},
		Events: len(p.lab.Events), WarmupS: p.lab.Warmup.Seconds(), MeasureS: p.lab.Duration.Seconds(), SimS: p.lab.Ample.Seconds(),
	}
	if p.lab.Warmup == plan.Unsettled {
		o.AutoWarmup, o.WarmupS = true, 0
	}
	for _, n := range p.declared.nodes {
		if i, used := p.index[nodeKey(n.Name.Value)]; used {
			r := &p.lab.Routers[i]
			o.Nodes = append(o.Nodes, OutlineNode{r.Name, r.Cache.Size, r.Cache.Placement.Name, r.Cache.Replacement.Name, r.Forwarding.Name, false, r.Cache.Bytes})
		} else {
			o.Nodes = append(o.Nodes, OutlineNode{Name: n.Name.Value, CacheSize: p.room(n.Cache.Over(&p.file.Cache.Cache).Size, p.chunkSizes()).Size, Unused: true})
		}
	}
	for _, e := range p.declared.links {
		o.Links = append(o.Links, outlineLink(o.Nodes[e.from].Name, o.Nodes[e.to].Name, p.planLink(e)))
	}
	for _, l := range p.lab.Links[len(p.links):] { // those that moves and contacts bring
		o.Links = append(o.Links, outlineLink(p.lab.Routers[l.From].Name, p.lab.Routers[l.To].Name, l))
	}
	for i, c := range p.lab.Catalogs {
		o.Catalogs = append(o.Catalogs, p.outlineCatalog(i, c))
	}
	return o
}

func outlineLink(from, to string, l plan.Link) OutlineLink {
	way := func(s plan.Shape) OutlineWay {
		w := OutlineWay{float64(s.Delay) / float64(time.Millisecond), float64(s.Jitter) / float64(time.Millisecond), s.Loss, s.Bandwidth, nil}
		if s.Bandwidth > 0 {
			w.Queue = &s.Queue
		}
		return w
	}
	o := OutlineLink{From: from, To: to, OutlineWay: way(l.Shape), Cost: l.Cost, Down: l.Shape.Down}
	if back := l.Shape.Reverse; back != nil {
		o.Reverse = new(way(*back))
	}
	return o
}

func (p *planner) outlineCatalog(i int, c plan.Catalog) OutlineCatalog {
	o := OutlineCatalog{Prefix: c.Prefix.String(), Objects: c.Objects, Churns: c.Churns()}
	if p.file.Trace != nil {
		var names []string
		for _, part := range p.file.Trace.File.Parts {
			names = append(names, part.Name.Value)
		}
		o.Trace = strings.Join(names, ", ")
	}
	for _, origin := range c.Origins {
		o.Origins = append(o.Origins, p.nodes[origin.Router].Name.Value)
	}
	for _, n := range p.demands[i].nodes {
		if o.Consumers = append(o.Consumers, p.nodes[n].Name.Value); o.Trace == "" {
			o.Rate += p.demands[i].streams[n].Phases[0].Rate
		}
	}
	return o
}
