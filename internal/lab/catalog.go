package lab

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/routing"
	"github.com/ndnlab/ndnlab/internal/tlv"
	"github.com/ndnlab/ndnlab/node/ndn"
)

const maxCatalogs = 1000

// demand is a catalog's consumers, while events still shape them.
type demand struct {
	nodes, origins []int
	streams        map[int]*plan.Consumer // by node
	crowds         uint64
	crowded        int // objects that crowds have taken from the end of the ranking
}

func (p *planner) planCatalogs() {
	specs := p.spec.Catalogs
	if len(specs) == 0 || len(specs) > maxCatalogs {
		p.refuse(p.spec.at.get("catalogs"), fmt.Sprintf("there are %d catalogs", len(specs)), fmt.Sprintf("give from 1 to %d, or leave the key out", maxCatalogs))
		return
	}
	origins := 0
	for i := range specs {
		spec, key := &specs[i], fmt.Sprintf("catalogs.%d", i)
		c := plan.Catalog{
			Prefix: p.prefix(i), Objects: spec.Objects.v, ChunkSize: int(spec.ChunkSize.v), OriginHops: spec.OriginHops.v,
			Alpha: spec.Popularity.params["alpha"], Q: spec.Popularity.params["q"], Window: spec.Window.v, Lifetime: spec.Lifetime.v, Retries: spec.Retries.v,
		}
		if c.Lifetime%time.Millisecond != 0 {
			p.refuse(spec.Lifetime.at, key+".lifetime is not a whole number of milliseconds, which is how an Interest carries it", "round it")
		}
		p.sizeObjects(&c, spec, key)
		nodes := p.pick(&spec.Origins, scope{key: key + ".origins"})
		if origins += len(nodes); origins*len(p.nodes) > routing.MaxRoutes {
			p.refuse(spec.Origins.at, fmt.Sprintf("%d routers with a route to each of %d origins are more than %d routes", len(p.nodes), origins, routing.MaxRoutes), "use fewer origins")
			return
		}
		p.placeOrigins(&c, nodes, spec, key)
		p.lab.Catalogs = append(p.lab.Catalogs, c)
		p.demands = append(p.demands, p.planDemand(i, nodes, key))
	}
}

func (p *planner) prefix(catalog int) ndn.Name {
	given, key := p.spec.Catalogs[catalog].Prefix, fmt.Sprintf("catalogs.%d.prefix", catalog)
	name, err := ndn.ParseName(strings.TrimSpace(given.v))
	if err != nil || len(name) == 0 {
		cause := key + " is empty"
		if err != nil {
			cause = key + ": " + strings.ReplaceAll(err.Error(), given.v, shorten(given.v))
		}
		p.refuse(given.at, cause, "write a name such as /video")
		return nil
	}
	for typ, component := range name.Components() {
		if typ == tlv.ImplicitDigest || typ == tlv.ParametersDigest {
			p.refuse(given.at, key+" holds a digest, which only a whole packet's name can", "write a name such as /video")
		}
		if first := string(component); (first == "localhost" || first == "localhop") && name.HasPrefix(tlv.Append(nil, tlv.Generic, component)) {
			p.refuse(given.at, key+": NDN does not route names under /"+first, "choose another prefix")
		}
	}
	for i, other := range p.lab.Catalogs {
		if other.Prefix != nil && (name.HasPrefix(other.Prefix) || other.Prefix.HasPrefix(name)) {
			p.refuse(given.at, fmt.Sprintf("%s %s overlaps %s of catalogs.%d", key, shorten(name.String()), shorten(other.Prefix.String()), i),
				"give each catalog a prefix that does not begin with another's")
			break
		}
	}
	return name
}

func (p *planner) sizeObjects(c *plan.Catalog, spec *catalogSpec, key string) {
	chunk := int64(c.ChunkSize)
	if !spec.ObjectSize.given() {
		c.MinBytes, c.MaxBytes, c.StepBytes = int64(spec.Chunks.min)*chunk, int64(spec.Chunks.max)*chunk, chunk
		return
	}
	c.MinBytes, c.MaxBytes, c.StepBytes = spec.ObjectSize.min, spec.ObjectSize.max, 1
	if c.MaxBytes > maxChunks*chunk {
		p.refuse(spec.ObjectSize.at, fmt.Sprintf("%s.objectSize makes objects of more than %d chunks", key, maxChunks), "raise chunkSize, or use smaller objects")
	}
}

func (p *planner) placeOrigins(c *plan.Catalog, nodes []int, spec *catalogSpec, key string) {
	const objectAndSegment = 11 + 6
	longest := 0
	for _, n := range nodes {
		prefix := ndn.Name(tlv.Append(slices.Clone(c.Prefix), tlv.Generic, []byte(p.nodes[n].Name.v)))
		c.Origins = append(c.Origins, plan.Origin{Router: n, Prefix: prefix})
		longest = max(longest, len(prefix)+objectAndSegment)
	}
	switch room := maxNameAndChunk - longest; {
	case longest > maxChunkName:
		p.refuse(spec.Prefix.at, fmt.Sprintf("%s: a chunk's name takes %d bytes, and at most %d fit", key, longest, maxChunkName), "shorten the prefix")
	case c.ChunkSize > room:
		p.refuse(spec.ChunkSize.at, fmt.Sprintf("%s.chunkSize %d does not fit an 8,800-byte packet beside its name and the schemes' tags", key, c.ChunkSize),
			fmt.Sprintf("use at most %d, and more chunks for large objects", room))
	}
}

func (p *planner) planDemand(catalog int, origins []int, key string) *demand {
	spec := &p.spec.Catalogs[catalog]
	d := &demand{origins: origins, streams: map[int]*plan.Consumer{}}
	if origins == nil {
		return d
	}
	d.nodes = p.pick(&spec.Consumers, scope{key: key + ".consumers", origins: origins})
	if d.nodes == nil || !p.spend(len(d.nodes), spec.Consumers.at) {
		d.nodes = nil
		return d
	}
	rate := spec.Rate.v
	if spec.TotalRate.given() {
		rate = spec.TotalRate.v / float64(len(d.nodes))
	}
	for _, n := range d.nodes {
		d.streams[n] = &plan.Consumer{Catalog: catalog, Stream: p.stream(n, catalog, 0), Phases: []plan.Phase{{Rate: rate}}}
	}
	for _, r := range spec.Rates {
		for _, n := range p.pick(&r.nodes, scope{key: key + ".rates", within: d.nodes}) {
			d.streams[n].Phases[0].Rate = r.rate
		}
	}
	p.planRegions(spec, d, key)
	return d
}

func (p *planner) planRegions(spec *catalogSpec, d *demand, key string) {
	region := map[int]int{}
	for i, r := range spec.Regions {
		ranking := r.Ranking.v
		if r.Ranking.word {
			ranking = uint64(i + 1)
		}
		key := fmt.Sprintf("%s.regions.%d", key, i)
		for _, n := range p.pick(&r.Consumers, scope{key: key + ".consumers", within: d.nodes}) {
			if other, taken := region[n]; taken {
				p.refuse(r.Consumers.at, fmt.Sprintf("%s: %s is in region %d already", key, quote(p.nodes[n].Name.v), other), "put each consumer in one region")
				break
			}
			region[n], d.streams[n].Ranking = i, ranking
		}
	}
}

// checkPaths refuses consumers that no links join to one of their origins.
func (p *planner) checkPaths(catalog int, parts []int) {
	spec, key, consumers := &p.spec.Catalogs[catalog], fmt.Sprintf("catalogs.%d", catalog), p.demands[catalog].nodes
	origins := p.demands[catalog].origins
	if consumers == nil {
		return
	}
	// If the origins are apart, a consumer misses the first or one that is apart from it.
	other := origins[max(slices.IndexFunc(origins, func(o int) bool { return parts[o] != parts[origins[0]] }), 0)]
	for _, origin := range slices.Compact([]int{origins[0], other}) {
		cut := slices.DeleteFunc(slices.Clone(consumers), func(n int) bool { return parts[n] == parts[origin] })
		if len(cut) == 0 {
			continue
		}
		at, first := spec.Consumers.at, p.nodes[cut[0]]
		cause := fmt.Sprintf("%s: the consumer %s has no path to its origin %s", key, quote(first.Name.v), quote(p.nodes[origin].Name.v))
		if len(cut) > 1 {
			cause += fmt.Sprintf(", nor have %d more", len(cut)-1)
		}
		if spec.Consumers.auto {
			at = first.at
		}
		p.refuse(at, cause, "add a link, name other consumers or origins, or set topology.part to largest")
	}
}

// stream depends on nothing else in the lab, so that runs that differ elsewhere see the same requests.
func (p *planner) stream(node, catalog int, crowd uint64) uint64 {
	return xxhash.Sum64(fmt.Appendf(nil, "%s\x00%s\x00%d", p.nodes[node].Name.v, []byte(p.lab.Catalogs[catalog].Prefix), crowd))
}

// spend counts consumers' phases against their limit.
func (p *planner) spend(phases int, at *value) bool {
	if p.phases <= maxStreams && p.phases+phases > maxStreams {
		p.refuse(at, fmt.Sprintf("consumers and the changes to each add up to more than %d", maxStreams), "use fewer consumers, catalogs or events")
	}
	p.phases += phases
	return p.phases <= maxStreams
}
