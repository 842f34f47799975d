// Package compare ranks the schemes of a sweep against the yardstick.
package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/analysis/stats"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
)

// Yardstick is the placement that knows the demand.
const Yardstick = "greedy"

// The keys that a sweep of schemes sets.
var schemeKeys = []string{plan.PlacementKey, plan.ForwardingKey, plan.ReplacementKey}

// SchemeKeys lists the keys that a sweep of schemes sets.
func SchemeKeys() []string { return slices.Clone(schemeKeys) }

// Ranking is the schemes, those with fewest hops first.
type Ranking struct {
	Lab       string    `json:"lab"`
	Yardstick string    `json:"yardstick"`
	Seeds     int       `json:"seeds"`
	Settings  []Setting `json:"settings"`
	Schemes   []Scheme  `json:"schemes"`
}

// Setting is one combination of the lab's other swept keys.
type Setting struct {
	Name   string        `json:"name"`
	Params result.Params `json:"params"`
	// HopsLowerBound is for serving on the route, where it holds.
	HopsLowerBound *float64 `json:"hopsLowerBound,omitempty"`
	// Winners are the schemes with the fewest hops, the best first, leaving out those that no network could run.
	Winners []string `json:"winners"`
}

// Scheme is a placement, a forwarding or a replacement, beside the defaults of the other two.
type Scheme struct {
	Rank int    `json:"rank"`
	Name string `json:"name"`
	Role string `json:"role"`
	// Figures are the plain means over the settings.
	Figures
	// ExcessHopsCI95 is over the seeds, and 0 with one.
	ExcessHopsCI95 float64   `json:"excessHopsCi95"`
	Settings       []Figures `json:"settings"`
	// Unsteady means that some of its runs were not steady.
	Unsteady bool `json:"unsteady,omitempty"`
}

// Figures are means over runs.
type Figures struct {
	// ExcessHops is by what share its hops exceed the yardstick's, on the same requests.
	ExcessHops float64 `json:"excessHops"`
	// AboveBound is by what share they exceed the lower bound, over the settings that have one.
	AboveBound                *float64 `json:"aboveBound,omitempty"`
	MeanHops                  float64  `json:"meanHops"`
	MeanLatencyMs             float64  `json:"meanLatencyMs"`
	OriginHitRatio            float64  `json:"originHitRatio"`
	OriginLoad                float64  `json:"originLoad"`
	FailedRatio               float64  `json:"failedRatio"`
	CopiesPerRequest          float64  `json:"copiesPerRequest"`
	OverheadPacketsPerRequest float64  `json:"overheadPacketsPerRequest"`
	OverheadBytesPerRequest   float64  `json:"overheadBytesPerRequest"`
}

// Rank ranks a whole sweep of schemes, the yardstick among them.
func Rank(r *result.Result) (*Ranking, error) {
	keys := result.Without(r.Keys, schemeKeys)
	setting := func(run result.Run) string { return run.Params.ID(keys) }
	seed := func(run result.Run) string { return fmt.Sprint(run.Seed) }
	yardstick, bounds := map[[2]string]float64{}, map[string]*float64{}
	for _, run := range r.Runs {
		if name, _ := schemeOf(run); name == Yardstick {
			yardstick[[2]string{setting(run), seed(run)}] = run.MeanHops
			if _, known := run.AboveBound(); known && bounds[setting(run)] == nil {
				bounds[setting(run)] = run.HopsLowerBound
			}
		}
	}
	for _, run := range r.Runs {
		if yardstick[[2]string{setting(run), seed(run)}] == 0 {
			return nil, &problem.Error{Cause: Yardstick + " needs no hops in this lab, so nothing can be measured against it", Remedy: "make the caches smaller than the catalog"}
		}
	}
	mean := func(runs []result.Run) (f Figures) {
		n := float64(len(runs))
		var gaps []float64
		for _, run := range runs {
			if least := bounds[setting(run)]; least != nil {
				gaps = append(gaps, run.MeanHops / *least - 1)
			}
			requests := float64(max(run.Requests, 1))
			f.ExcessHops += (run.MeanHops/yardstick[[2]string{setting(run), seed(run)}] - 1) / n
			f.MeanHops += run.MeanHops / n
			f.MeanLatencyMs += run.LatencyMs.Mean / n
			f.OriginHitRatio += run.OriginHitRatio / n
			f.OriginLoad += run.OriginLoad / n
			f.FailedRatio += run.FailedRatio / n
			f.CopiesPerRequest += result.Known(run.CopiesPerRequest) / n
			f.OverheadPacketsPerRequest += float64(run.OverheadPackets) / requests / n
			f.OverheadBytesPerRequest += float64(run.OverheadBytes) / requests / n
		}
		if gaps != nil {
			f.AboveBound = new(stats.Mean(gaps).Mean)
		}
		return f
	}

	ranking := &Ranking{Lab: r.Lab, Yardstick: Yardstick, Seeds: len(result.Split(r.Runs, seed))}
	for _, runs := range result.Split(r.Runs, setting) {
		ranking.Settings = append(ranking.Settings, Setting{Params: runs[0].Params.Only(keys), HopsLowerBound: bounds[setting(runs[0])]})
	}
	nameSettings(ranking.Settings, keys)
	for _, runs := range result.Split(r.Runs, func(run result.Run) string { return run.Params.ID(schemeKeys) }) {
		s := Scheme{Figures: mean(runs), Unsteady: slices.ContainsFunc(runs, func(run result.Run) bool { return !run.Comparable() })}
		s.Name, s.Role = schemeOf(runs[0])
		for _, some := range result.Split(runs, setting) {
			s.Settings = append(s.Settings, mean(some))
		}
		var excesses []float64
		for _, some := range result.Split(runs, seed) {
			excesses = append(excesses, mean(some).ExcessHops)
		}
		s.ExcessHopsCI95 = stats.Mean(excesses).CI95
		ranking.Schemes = append(ranking.Schemes, s)
	}
	slices.SortStableFunc(ranking.Schemes, func(a, b Scheme) int { return cmp.Compare(a.ExcessHops, b.ExcessHops) })
	for i := range ranking.Schemes {
		s := &ranking.Schemes[i]
		if s.Rank = i + 1; i > 0 && s.ExcessHops == ranking.Schemes[i-1].ExcessHops {
			s.Rank = ranking.Schemes[i-1].Rank
		}
	}
	for i := range ranking.Settings {
		for _, s := range ranking.winners(i) {
			ranking.Settings[i].Winners = append(ranking.Settings[i].Winners, s.Name)
		}
	}
	return ranking, nil
}

// knowing reports whether a scheme is told the demand, the future or the contents of all caches.
func knowing(name string) bool {
	s, _ := schemes.Named(name)
	return s.Oracle || s.Name == Yardstick || s.Name == "belady"
}

// winners returns the best three in a setting.
func (r *Ranking) winners(setting int) []Scheme {
	mostFailed := r.leastFailed(setting) + 0.01
	rivals := slices.DeleteFunc(slices.Clone(r.Schemes), func(s Scheme) bool {
		// Hops leave out the requests that failed.
		return knowing(s.Name) || s.Settings[setting].FailedRatio > mostFailed
	})
	slices.SortStableFunc(rivals, func(a, b Scheme) int { return cmp.Compare(a.Settings[setting].MeanHops, b.Settings[setting].MeanHops) })
	return rivals[:min(len(rivals), 3)]
}

func (r *Ranking) leastFailed(setting int) float64 {
	least := 1.0
	for _, s := range r.Schemes {
		least = min(least, s.Settings[setting].FailedRatio)
	}
	return least
}

func schemeOf(run result.Run) (name, role string) {
	if forwarding := run.Params.Text(plan.ForwardingKey); forwarding != plan.PlainForwarding {
		return forwarding, "forwarding"
	}
	if replacement, swept := run.Params[plan.ReplacementKey]; swept && replacement != "auto" {
		return run.Params.Text(plan.ReplacementKey), "replacement"
	}
	return run.Params.Text(plan.PlacementKey), "placement"
}

var kind = textfile.Pattern(`\bkind: ([\w-]+)`)

// nameSettings gives short names where those tell the settings apart.
func nameSettings(settings []Setting, keys []string) {
	for _, short := range []bool{true, false} {
		for i := range settings {
			var words []string
			for _, key := range keys {
				words = append(words, word(key, settings[i].Params.Text(key), short))
			}
			settings[i].Name = cmp.Or(strings.Join(words, " "), "this lab")
		}
		if len(result.Split(settings, func(s Setting) string { return s.Name })) == len(settings) {
			return
		}
	}
}

func word(key, value string, short bool) string {
	last := key[strings.LastIndex(key, ".")+1:]
	switch generator := kind().FindStringSubmatch(value); {
	case short && strings.Contains(value, "drift:"):
		return "shifting"
	case short && generator != nil:
		return generator[1]
	case short && key == "catalogs.0":
		return "steady"
	case short && last == "shift" && value == "0":
		return "steady"
	case short && last == "shift":
		return "shifted"
	}
	return last + "=" + value
}
