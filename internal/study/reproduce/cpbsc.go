package reproduce

import (
	"context"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/figure"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/analysis/stats"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
)

const keyObjects = "catalogs.0.objects"

var cpbscPaper = paper{
	name:   "cpbsc",
	title:  "CPBSC",
	source: "Luo and An: Cache Pressure Based Selective Caching Scheme for Content-centric Networks",
	notes: []string{
		"The paper drew one graph with GT-ITM. Each repeat here has a transit-stub graph of its own.",
		"The paper does not say how many consumers there are, nor how it counts hops. LCE's figures settle both: with one consumer, and hops counted there and back as ndnSIM 1.0 does, they are near the paper's. The origin is in a stub domain, and the consumer at a router drawn at random.",
		"The paper starts with empty caches and gives no duration. LCE's figures hardly depend on that, so they cannot settle it. Here 100 s are measured after 700 s. ProbCache fills its caches slowly, and is still improving then.",
		"With 100 objects every cache can hold them all, so in the long run every request is a hit. The paper's 57.4% for LCE fits only a run of a few seconds.",
		"Links have a little jitter, so that equally long branches of a flood win by chance, as they do with real packets.",
		"The paper's Betw is CL4M. CPBSC runs with the replacement value, the others with LRU.",
	},
	labs: []part{
		{"cpbsc-size", fewer(1, keySize+"=100,1000", keyGraph+"=1,2,3")},
		{"cpbsc-objects", cpbscQuick(keyObjects + "=100,5000")},
		{"cpbsc-zipf", cpbscQuick()},
		{"cpbsc-ablation", cpbscQuick()},
		{"cpbsc-routed", quick(200, 50, 1, keyGraph+"=1,2,3")},
		{"cpbsc-window", cpbscQuick()},
		{"cpbsc-period", cpbscQuick()},
		{"cpbsc-rate", quick(4, 2, 1, keyGraph+"=1,2,3")},
		{"cpbsc-consumers", cpbscQuick()},
		{"cpbsc-cold", fewer(1, keyGraph+"=1,2,3")},
	},
	read: readCPBSC,
}

func cpbscQuick(sweep ...string) shortcut {
	return quick(40, 20, 1, append(sweep, keyGraph+"=1,2,3")...)
}

// overRivals claims gains over ProbCache, CL4M and LCE.
func overRivals(g goal, probCache, cl4m, lce float64) []test {
	return []test{
		beats("cpbsc", "probcache", g, gainOf(probCache)),
		beats("cpbsc", "cl4m", g, gainOf(cl4m)),
		beats("cpbsc", "lce", g, gainOf(lce)),
	}
}

// reaches claims the values of a metric for CPBSC, ProbCache, CL4M and LCE. A 0 is not given.
func reaches(what string, m metric, unit string, values ...float64) (tests []test) {
	for i, value := range values {
		if scheme := []string{"cpbsc", "probcache", "cl4m", "lce"}[i]; value != 0 {
			tests = append(tests, test{
				text: schemes.Label(scheme) + "'s " + what, stance: valueOf(value), unit: unit,
				measure: func(all runs) stats.Estimate { return all.scheme(scheme).mean(m) },
			})
		}
	}
	return tests
}

func readCPBSC(_ context.Context, r *Report, labs map[string]runs) error {
	// Flooding is costly, so the default point is run once and serves all three figures.
	size := labs["cpbsc-size"]
	usual := size.where(keySize, "100")
	objects := slices.Concat(labs["cpbsc-objects"], usual.with(keyObjects, "2000"))
	zipf := slices.Concat(labs["cpbsc-zipf"], usual.with(keyZipf, "0.8"))
	hitGains, hopGains := overRivals(moreHits, 8.4, 44.7, 62.3), overRivals(fewerHops, 9.2, 19.5, 34.9)
	hitRatios := func(values ...float64) []test { return reaches("hit ratio", cacheHits, "%", values...) }
	r.claim("1a", usual, hitGains...)
	r.claim("1b", usual, hopGains...)
	r.claim("1a", usual, hitRatios(50.5, 46.6, 34.9, 31.1)...)
	r.claim("1b", usual, reaches("mean hops", roundTrip, "", 6.31, 6.95, 7.84, 9.69)...)

	const many = "5,000 objects"
	r.claim("2a", objects.where(keyObjects, "5000"), when(many, slices.Concat(overRivals(moreHits, 14.4, 77.2, 135.2), hitRatios(38.1, 33.3, 21.5, 16.2))...)...)
	r.claim("2b", objects.where(keyObjects, "5000"), when(many, slices.Concat(overRivals(fewerHops, 7.9, 18.6, 34.1), reaches("mean hops", roundTrip, "", 7.55))...)...)
	r.claim("2a", objects.where(keyObjects, "100"), when("100 objects", hitRatios(76.3, 0, 0, 57.4)...)...)
	r.claim("3a", zipf.where(keyZipf, "0.6"), when("Zipf 0.6", overRivals(moreHits, 14.1, 75.2, 105.2)...)...)
	r.claim("3a", zipf.where(keyZipf, "1.2"), when("Zipf 1.2", overRivals(moreHits, 4.1, 19.5, 63.5)...)...)

	// The window and the period are CPBSC's own, so its rivals need not run again.
	main := []test{hitGains[0], hitGains[2], hopGains[0], hopGains[2]}
	rivals := slices.Concat(usual.scheme("probcache"), usual.scheme("lce"))
	r.vary("as above: window 10s, period 1s", usual, main)
	for _, v := range []struct{ setting, lab, key string }{
		{"value's window ", "cpbsc-window", "cache.replacement.window"},
		{"period ", "cpbsc-period", "cache.placement.period"},
	} {
		for _, value := range labs[v.lab].values(v.key) {
			r.vary(v.setting+value, slices.Concat(labs[v.lab].where(v.key, value).with(keyPlacement, "cpbsc"), rivals), main)
		}
	}
	baseline := slices.Concat(hitRatios(0, 0, 0, 31.1), reaches("hops, there and back", roundTrip, "", 0, 0, 0, 9.69), reaches("hops, one way", hops, "", 0, 0, 0, 9.69))
	r.calibrate("one consumer", usual, baseline)
	for _, reading := range []struct {
		name string
		runs
	}{
		{"two consumers", labs["cpbsc-consumers"].where(keyConsumers, "{random: 2}")},
		{"ten consumers", labs["cpbsc-consumers"].where(keyConsumers, "{random: 10}")},
		{"ten consumers, at 50 requests/s each", labs["cpbsc-rate"]},
		{"a consumer at every router", labs["cpbsc-consumers"].where(keyConsumers, "all")},
	} {
		r.calibrate(reading.name, reading.runs, baseline)
		r.vary(reading.name, reading.runs, main)
	}
	r.vary("the first 100 s, from empty caches", labs["cpbsc-cold"], main)

	for _, f := range []struct {
		number, by string
		all        runs
		x          axis
	}{
		{"1", "cache size", size, axis{keySize, sizeLabel, true}},
		{"2", "the number of objects", objects, axis{keyObjects, "Objects", true}},
		{"3", "Zipf's alpha", zipf, axis{key: keyZipf, label: "Zipf alpha"}},
	} {
		r.draw("figure-"+f.number+"a", "Figure "+f.number+"a: cache hits by "+f.by+".", sweep(f.all, f.x, cacheHits))
		r.draw("figure-"+f.number+"b", "Figure "+f.number+"b: hops by "+f.by+".", sweep(f.all, f.x, roundTrip))
	}
	r.ablate("flood", labs["cpbsc-ablation"])
	r.ablate("best-route", labs["cpbsc-routed"])
	return nil
}

// ablate parts CPBSC's placement from its replacement.
func (r *Report) ablate(forwarding string, all runs) {
	base := all.scheme("lce").where(keyReplacement, "lru")
	chart := figure.BarChart{CategoryLabel: "Replacement", ValueLabel: cacheHits.label}
	for _, replacement := range all.values(keyReplacement) {
		chart.Categories = append(chart.Categories, strings.NewReplacer("{name: ", "", "window: ", "", "}", "").Replace(replacement))
	}
	placements := all.values(keyPlacement)
	palette := figure.NewPalette(placements)
	for _, placement := range placements {
		series := figure.Series{Name: schemes.Label(placement) + "'s placement", Look: palette.Look(placement)}
		for i, replacement := range all.values(keyReplacement) {
			pair := all.scheme(placement).where(keyReplacement, replacement)
			ratio := pair.mean(metric{of: func(r *result.Run) float64 { return r.CacheHitRatio }})
			r.Ablation = append(r.Ablation, Part{forwarding, placement, chart.Categories[i], ratio, pair.mean(hops), pair.fewer(hops, base)})
			series.Points = append(series.Points, point(float64(i), pair.mean(cacheHits)))
		}
		chart.Series = append(chart.Series, series)
	}
	r.draw("ablation-"+forwarding, "Not in the paper: CPBSC's placement and its replacement apart, with forwarding: "+forwarding+".", figure.Bars(chart))
}
