package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/figure"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// Options fit a report to a paper. A series is a scheme, or else a value of the first swept key.
type Options struct {
	Labels map[string]string // new names, by a scheme's name or a swept value
	// Series, if set, are the only ones shown, in this order. Those in Omit are not shown.
	Series, Omit []string
	Metrics      []string // that are drawn and tabled
	X            string   // the swept key along the X axis
	// XScale and YScale are "linear", "log" or "".
	XScale, YScale string
	Size           figure.Size
	Model          bool // draw the analytic predictions too
}

// Check finds what the options name and the result lacks.
func (o *Options) Check(r *result.Result) error {
	var metrics []string
	for _, m := range result.AllMetrics() {
		metrics = append(metrics, m.Name)
	}
	raw := newLabels(r)
	series := raw.seriesNames(r)
	for _, given := range []struct {
		flag, what   string
		names, known []string
	}{
		{"--metric", "metric", o.Metrics, metrics},
		{"--label", "scheme or swept value", slices.Sorted(maps.Keys(o.Labels)), raw.names(r, r.Keys, true)},
		{"--series", "series", o.Series, series}, {"--omit", "series", o.Omit, series},
	} {
		for _, name := range given.names {
			if !slices.Contains(given.known, name) {
				return unknown(given.flag, given.what, name, given.known)
			}
		}
	}
	if r.Summary == nil && (o.X != "" || o.Metrics != nil || o.XScale+o.YScale != "") {
		return &problem.Error{Cause: "--metric, --x and the scales are for the figures of a sweep, and this result has one run", Remedy: "leave them out"}
	}
	kept := o.kept(r)
	if len(kept.Runs) == 0 {
		return &problem.Error{File: "--omit", Cause: "no series is left", Remedy: "leave out fewer"}
	}
	if r.Summary == nil {
		return nil
	}
	s := newSweep(kept)
	var numeric []string
	for _, key := range r.Keys {
		if a, ok := s.axisOf(key); ok && len(a.values) > 1 {
			numeric = append(numeric, key)
		}
	}
	if o.X != "" && !slices.Contains(numeric, o.X) {
		return unknown("--x", "swept key with numbers", o.X, numeric)
	}
	s.options = *o
	if x, ok := s.numericAxis(); o.XScale == "log" && (!ok || x.ticks()[0] <= 0) {
		return &problem.Error{File: "--x-scale", Cause: "a logarithmic axis needs a swept key whose values are all above 0", Remedy: "leave it out, or choose another key with --x"}
	}
	return nil
}

func unknown(flag, what, name string, known []string) error {
	e := &problem.Error{File: flag, Cause: fmt.Sprintf("this result has no %s %q", what, name), Remedy: "leave it out: there is none"}
	if len(known) > 0 {
		e.Remedy = problem.Suggest(name, known)
	}
	return e
}
