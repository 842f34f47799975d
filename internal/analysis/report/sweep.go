package report

import (
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/figure"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
)

// sweep is a result with several runs, ready to be shown.
type sweep struct {
	*result.Result
	labels  labels
	columns []column
	options Options
	// raw are the labels as the lab has them, by which a series keeps its look whatever it is called.
	raw     labels
	palette figure.Palette // nil if no scheme is swept
}

// column is a metric in a table.
type column struct {
	metric, head string
	decimals     int
}

// paperSweep is newSweep of the series that the options keep, with the names that papers use.
func paperSweep(whole, kept *result.Result, o Options) *sweep {
	s := newSweep(kept)
	s.options, s.raw = o, newLabels(whole)
	s.labels = s.raw.forPaper(whole, &o)
	if keys := whole.Summary.SchemeKeys; slices.ContainsFunc(keys, result.ChoosesScheme) {
		var names []string
		for _, g := range whole.Summary.Means {
			names = append(names, s.raw.of(keys, g.Params))
		}
		s.palette = figure.NewPalette(names)
	}
	if o.Metrics != nil {
		s.columns = nil
		for _, name := range o.Metrics {
			s.columns = append(s.columns, column{name, result.MetricNamed(name).Label, decimalsFor(s.greatest(name))})
		}
	}
	return s
}

// look is that of the series which some keys' values make.
func (s *sweep) look(keys []string, p result.Params) figure.Look {
	if s.palette == nil || !slices.ContainsFunc(keys, result.ChoosesScheme) {
		return 0
	}
	return s.palette.Look(s.raw.of(keys, p))
}

func newSweep(r *result.Result) *sweep {
	s := &sweep{Result: r, labels: newLabels(r)}
	for _, c := range []column{
		{metric: "cacheHitRatio", head: "hit ratio"}, {metric: "byteHitRatio", head: "byte hits"},
		{metric: "originHitRatio", head: "origin"}, {metric: "originLoad", head: "origin load"}, {metric: "failedRatio", head: "failed"},
		{metric: "meanHops", head: "hops"}, {metric: "hopsAboveBoundPercent", head: "above bound %"}, {metric: "meanLatencyMs", head: "latency ms"},
		{metric: "goodputMbps", head: "goodput Mbit/s"}, {metric: "meanAgeMs", head: "age ms"}, {metric: "staleRatio", head: "stale"},
		{metric: "copiesPerRequest", head: "copies"}, {metric: "overheadPerRequest", head: "overhead"}, {metric: "overheadBytesPerRequest", head: "overhead B"},
	} {
		greatest := s.greatest(c.metric)
		if c.decimals = decimalsFor(greatest); s.tells(c.metric) {
			s.columns = append(s.columns, c)
		}
	}
	return s
}

// tells is false for a metric that would only repeat another, or the absence of something.
func (s *sweep) tells(metric string) bool {
	switch metric {
	case "byteHitRatio":
		return slices.ContainsFunc(pointers(s.Runs), bytesDiffer)
	case "originLoad":
		return slices.ContainsFunc(pointers(s.Runs), loadDiffers)
	case "hopsAboveBoundPercent":
		return s.greatest("hopsLowerBound") > 0
	case "goodputMbps":
		return slices.ContainsFunc(pointers(s.Runs), limited) && s.greatest(metric) > 0
	case "meanAgeMs", "staleRatio", "failedRatio", "overheadPerRequest", "overheadBytesPerRequest":
		return s.greatest(metric) > 0
	}
	return true
}

func (s *sweep) greatest(metric string) (most float64) {
	for _, g := range s.Summary.Means {
		most = max(most, g.Metrics[metric].Mean)
	}
	return most
}

func (s *sweep) settingKeys() []string { return result.Without(s.Keys, s.Summary.SchemeKeys) }
