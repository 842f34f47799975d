package result

import (
	"cmp"
	"math"
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/stats"
)

// Rank is a scheme's standing over all the settings in which every scheme ran.
type Rank struct {
	Rank     int    `json:"rank"`
	Params   Params `json:"params"` // the scheme keys only
	Settings int    `json:"settings"`
	// ExcessHops is how far its mean hops lie above those of a setting's best
	// scheme, as a share of them, averaged over the settings. It decides the rank.
	ExcessHops float64 `json:"excessHops"`
	// Wins counts the settings in which no scheme had fewer hops.
	Wins int `json:"wins"`
	// Unsteady means that some of its runs were, so that its rank may be another in the long run.
	Unsteady bool `json:"unsteady,omitempty"`
	// Metrics are plain means over the settings.
	Metrics map[string]float64 `json:"metrics"`
}

// Against a best scheme with next to no hops, any share of them would be endless.
const leastHops = 0.01

func rank(settings [][]Group, schemeKeys []string) []Rank {
	id := func(g Group) string { return g.Params.ID(schemeKeys) }
	var all []Group
	for _, groups := range settings {
		all = append(all, withHops(groups)...)
	}
	schemes := len(Split(all, id))
	if schemes < 2 {
		return nil
	}
	type entry struct {
		Group
		best float64
	}
	var entries []entry
	for _, groups := range settings {
		if groups = withHops(groups); len(groups) < schemes {
			continue
		}
		best := math.Inf(1)
		for _, g := range groups {
			best = min(best, g.Metrics["meanHops"].Mean)
		}
		for _, g := range groups {
			entries = append(entries, entry{g, best})
		}
	}

	var ranking []Rank
	for _, own := range Split(entries, func(e entry) string { return id(e.Group) }) {
		r := Rank{Params: own[0].Params.Only(schemeKeys), Settings: len(own), Metrics: map[string]float64{}}
		values := map[string][]float64{}
		for _, e := range own {
			hops := e.Metrics["meanHops"].Mean
			r.ExcessHops += (hops - e.best) / max(e.best, leastHops) / float64(len(own))
			r.Unsteady = r.Unsteady || e.Unsteady
			if hops == e.best {
				r.Wins++
			}
			for name, estimate := range e.Metrics {
				values[name] = append(values[name], estimate.Mean)
			}
		}
		for name, v := range values {
			r.Metrics[name] = stats.Mean(v).Mean
		}
		ranking = append(ranking, r)
	}
	slices.SortStableFunc(ranking, func(a, b Rank) int { return cmp.Compare(a.ExcessHops, b.ExcessHops) })
	for i := range ranking {
		ranking[i].Rank = i + 1
		if i > 0 && ranking[i].ExcessHops == ranking[i-1].ExcessHops {
			ranking[i].Rank = ranking[i-1].Rank
		}
	}
	return ranking
}

func withHops(groups []Group) []Group {
	return slices.DeleteFunc(slices.Clone(groups), func(g Group) bool { return g.Metrics["meanHops"].N == 0 })
}
