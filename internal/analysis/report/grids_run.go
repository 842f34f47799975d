package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/model"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// conditions says how a run was made.
func conditions(run *result.Run) string {
	text := run.Runtime
	if run.Runtime != "sim" && run.Shaper != "" {
		text += ", links shaped by " + run.Shaper
	}
	if run.Dilation > 1 {
		text += fmt.Sprintf(", %d times slower than real time", run.Dilation)
	}
	text += fmt.Sprintf(", %s%s, seed %d, %s measured", plural(len(run.Nodes), "router"), foreignText(run), run.Seed, seconds(run.MeasuredSeconds))
	if run.WarmupSeconds > 0 {
		text += " after " + seconds(run.WarmupSeconds) + " of warm-up"
	}
	if run.Steady != nil && *run.Steady {
		text += ", steady"
	} else if !run.Comparable() {
		text += ", not steady"
	}
	return text
}

func foreignText(run *result.Run) (text string) {
	for _, same := range result.Split(pointers(run.Nodes), func(n *result.Node) string { return n.Forwarder }) {
		if name := same[0].Forwarder; name != "" {
			text += fmt.Sprintf(", %d with %s", len(same), name)
		}
	}
	return text
}

func distributionText(d result.Distribution) string {
	return fmt.Sprintf("mean %s, p50 %s, p95 %s, p99 %s, max %s", amount(d.Mean), amount(d.P50), amount(d.P95), amount(d.P99), amount(d.Max))
}

// figuresGrid lists a run's figures, without those that the lab gives no meaning to.
func figuresGrid(run *result.Run) grid {
	g := grid{Left: 2, Rows: [][]string{{"requests", grouped(run.Requests)}}}
	add := func(show bool, name, value string) {
		if show && run.Requests > 0 {
			g.Rows = append(g.Rows, []string{name, value})
		}
	}
	add(true, "cache hit ratio", ratioText(run.CacheHitRatio))
	add(true, "origin hit ratio", ratioText(run.OriginHitRatio))
	add(loadDiffers(run), "origin load", ratioText(run.OriginLoad)+" Data produced per request")
	add(true, "aggregated", ratioText(run.AggregatedRatio))
	add(true, "failed", ratioText(run.FailedRatio))
	add(run.Answered(), "mean hops", amount(run.MeanHops))
	if above, known := run.AboveBound(); known {
		gap := unit.Fixed(100*above, 1) + "% above it"
		if above < 0 {
			gap = unit.Fixed(-100*above, 1) + "% below it, by chance unless a warning says why"
		}
		add(true, "lower bound on hops", amount(*run.HopsLowerBound)+"; this run is "+gap)
	}
	if run.PathStretch != nil {
		add(true, "path stretch", unit.Fixed(*run.PathStretch, 3))
	}
	add(run.Answered(), "latency (ms)", distributionText(run.LatencyMs))
	add(hasChunks(run) && run.CompletedObjects > 0, "completion (ms)", distributionText(run.CompletionMs))
	add(hasChunks(run) || len(run.Catalogs) > 1 || bytesDiffer(run), "byte hit ratio", ratioText(run.ByteHitRatio))
	if run.GoodputMbps != nil && run.ObjectGoodputMbps != nil {
		add(hasChunks(run) || limited(run), "goodput (Mbit/s)", amount(*run.GoodputMbps)+" in all, "+amount(*run.ObjectGoodputMbps)+" for an object")
	}
	if run.AgeMs != nil && run.StaleRatio != nil {
		add(true, "age (ms)", distributionText(*run.AgeMs))
		add(true, "stale", ratioText(*run.StaleRatio))
	}
	add(run.CongestionMarks > 0, "congestion marks", grouped(run.CongestionMarks))
	add(run.Retries > 0, "retries", grouped(run.Retries))
	add(run.CopiesPerRequest != nil, "copies per request", amount(result.Known(run.CopiesPerRequest)))
	distinct := result.Known(run.DistinctChunks)
	add(distinct > 0, "cache diversity", fmt.Sprintf("%s (%s distinct of %s chunks)", ratioText(result.Known(run.CacheDiversity)), grouped(distinct), grouped(run.CachedChunks)))
	add(run.OffPathHitShare > 0, "hits off the path", ratioText(run.OffPathHitShare))
	add(run.OverheadPackets > 0, "overhead", grouped(run.OverheadPackets)+" packets, "+grouped(run.OverheadBytes-run.TagBytes)+" bytes")
	add(run.TagBytes > 0, "overhead of tags", grouped(run.TagBytes)+" bytes")
	if run.DecisionMs != nil {
		add(true, "wait for a decision (ms)", distributionText(*run.DecisionMs)+", of "+grouped(run.Decisions))
	}
	add(len(run.Links) > 0, "link load (Mbit/s)", "mean "+amount(run.LinkLoadMbps.Mean)+", max "+amount(run.LinkLoadMbps.Max))
	add(run.Drops != result.Drops{}, "dropped packets", dropsText(run.Drops))
	for _, p := range run.Predictions {
		// The models of several caches in a row can be far off, so they are not set among measured figures.
		add(p.Model == model.Che, "Che's approximation", fmt.Sprintf("hit ratio %s, mean hops %s", ratioText(p.CacheHitRatio), amount(p.MeanHops)))
	}
	return g
}

func loadDiffers(run *result.Run) bool { return math.Abs(run.OriginLoad-run.OriginHitRatio) >= 0.001 }

// limited reports whether some link has a bandwidth.
func limited(run *result.Run) bool {
	return slices.ContainsFunc(run.Links, func(l result.Link) bool { return l.BandwidthMbps > 0 || l.Back().BandwidthMbps > 0 })
}

// hasChunks reports whether objects have more than one.
func hasChunks(run *result.Run) bool {
	objects := run.CompletedObjects + run.FailedObjects
	return objects > 0 && float64(run.Requests) > 1.01*float64(objects)
}

func dropsText(d result.Drops) string {
	var parts []string
	causes := []string{"by the links' loss", "from full queues", "on links that were down", "by the host", "malformed"}
	for i, n := range []int64{d.Loss, d.Queue, d.Down, d.Host, d.Malformed} {
		if n > 0 {
			parts = append(parts, grouped(n)+" "+causes[i])
		}
	}
	return strings.Join(parts, ", ")
}

func catalogsGrid(run *result.Run, most int) grid {
	g := grid{Left: 1, Head: []string{"catalog", "requests", "hit ratio", "origin", "failed", "hops", "latency ms"}}
	if len(run.Catalogs) < 2 {
		return g
	}
	for _, c := range pointers(run.Catalogs[:min(len(run.Catalogs), most)]) {
		asked := c.Requests > 0
		g.Rows = append(g.Rows, []string{
			c.Prefix, grouped(c.Requests), onlyIf(asked, ratioText(c.CacheHitRatio)), onlyIf(asked, ratioText(c.OriginHitRatio)),
			onlyIf(asked, ratioText(c.FailedRatio)), onlyIf(c.Answered(), amount(c.MeanHops)), onlyIf(c.Answered(), amount(c.LatencyMs.Mean)),
		})
	}
	g.Note = cutNote(len(g.Rows), len(run.Catalogs), "catalogs", "catalogs.csv")
	return g
}

func applicationsGrid(run *result.Run, most int) grid {
	g := grid{Left: 1, Head: []string{"applications' prefix", "requests", "hit ratio", "no Data", "hops", "latency ms"}}
	for _, a := range busiest(run.Applications, most, func(a *result.Application) int64 { return a.Requests }) {
		g.Rows = append(g.Rows, []string{
			a.Prefix, grouped(a.Requests), ratioText(a.CacheHitRatio), ratioText(a.FailedRatio),
			onlyIf(a.MeanHops != nil, amount(result.Known(a.MeanHops))), onlyIf(a.LatencyMs != nil, amount(cmp.Or(a.LatencyMs, &result.Distribution{}).Mean)),
		})
	}
	g.Note = cutNote(len(g.Rows), len(run.Applications), "prefixes, the busiest", "the JSON")
	return g
}

// busiest returns all the items if they are few enough, and otherwise the heaviest.
func busiest[T any](items []T, most int, weight func(*T) int64) []*T {
	all := pointers(items)
	if len(all) <= most {
		return all
	}
	slices.SortStableFunc(all, func(a, b *T) int { return cmp.Compare(weight(b), weight(a)) })
	return all[:most/2]
}

func routersGrid(run *result.Run, most int) grid {
	g := grid{Left: 1, Head: []string{"router", "cache", "hits", "misses", "hit ratio", "insertions", "requests", "hops", "latency ms"}}
	for _, n := range busiest(run.Nodes, most, func(n *result.Node) int64 { return n.Interests }) {
		own, size := cmp.Or(n.Consumers, &result.Means{}), grouped(n.CacheSize)
		if n.CacheBytes > 0 {
			size = unit.RoughBytes(n.CacheBytes)
		}
		g.Rows = append(g.Rows, []string{
			n.Name, size, grouped(n.Hits), grouped(n.Misses), onlyIf(n.Hits+n.Misses > 0, ratioText(n.HitRatio)), onlyIf(n.Insertions != nil, grouped(result.Known(n.Insertions))),
			onlyIf(own.Requests > 0, grouped(own.Requests)), onlyIf(own.Answered(), unit.Fixed(own.MeanHops, 2)), onlyIf(own.Answered(), unit.Fixed(own.MeanLatencyMs, 2)),
		})
	}
	g.Note = cutNote(len(g.Rows), len(run.Nodes), "routers, the busiest", "nodes.csv")
	return g
}

func linksGrid(run *result.Run, most int) grid {
	g := grid{Left: 2, Head: []string{"from", "to", "delay ms", "packets", "Mbit/s there", "Mbit/s back", "lost", "queue drops", "while down"}}
	for _, l := range busiest(run.Links, most, func(l *result.Link) int64 { return l.Bytes }) {
		delay := unit.Fixed(l.DelayMs, 2)
		if back := l.Back().DelayMs; back != l.DelayMs {
			delay += ", back " + unit.Fixed(back, 2)
		}
		g.Rows = append(g.Rows, []string{
			l.From, l.To, delay, grouped(l.Packets), unit.Fixed(l.ForwardMbps, 3), unit.Fixed(l.ReverseMbps, 3),
			grouped(l.Lost), grouped(l.QueueDrops), grouped(l.DownDrops),
		})
	}
	g.Note = cutNote(len(g.Rows), len(run.Links), "links, the busiest", "links.csv")
	return g
}

// bytesDiffer reports whether the byte hit ratio says something that the hit ratio does not.
func bytesDiffer(run *result.Run) bool {
	return run.Answered() && math.Abs(run.ByteHitRatio-run.CacheHitRatio/(1-run.FailedRatio)) > 0.0005
}
