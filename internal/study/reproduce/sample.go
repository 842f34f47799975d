package reproduce

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/analysis/stats"
)

// Keys that the experiments sweep.
const (
	keyPlacement   = "cache.placement"
	keyReplacement = "cache.replacement"
	keySize        = "cache.size"
	keyZipf        = "catalogs.0.popularity.alpha"
	keyGraph       = "topology.generator.seed"
	keyConsumers   = "catalogs.0.consumers"
	// keyRough is no lab's. It marks the runs that a quick run has made another experiment of.
	keyRough = "rough"
)

// runs are some of an experiment's runs, in the order of its sweep.
type runs []*result.Run

func (all runs) where(key, value string) runs {
	return slices.DeleteFunc(slices.Clone(all), func(r *result.Run) bool { return r.Params.Text(key) != value })
}

func (all runs) scheme(placement string) runs { return all.where(keyPlacement, placement) }

// values lists what a key was swept over.
func (all runs) values(key string) (values []string) {
	for _, same := range result.Split(all, func(r *result.Run) string { return r.Params.Text(key) }) {
		values = append(values, same[0].Params.Text(key))
	}
	return values
}

// A repeat is one graph with one seed: the unit over which intervals are taken.
func repeatOf(r *result.Run) string { return fmt.Sprint(r.Params.Text(keyGraph), " ", r.Seed) }

// A metric is a figure of a run.
type metric struct {
	label string // for an axis
	of    func(*result.Run) float64
}

var (
	hops       = metric{"Mean hops", func(r *result.Run) float64 { return r.MeanHops }}
	cacheHits  = metric{"Cache hit ratio (%)", func(r *result.Run) float64 { return 100 * r.CacheHitRatio }}
	originHits = metric{"Origin load (%)", func(r *result.Run) float64 { return 100 * r.OriginLoad }}
	// roundTrip counts the Interest's links too.
	roundTrip = metric{"Mean hops, there and back", func(r *result.Run) float64 { return 2 * r.MeanHops }}
)

// mean estimates a metric over the repeats.
func (all runs) mean(m metric) stats.Estimate {
	var values []float64
	for _, repeat := range result.Split(all, repeatOf) {
		sum := 0.0
		for _, r := range repeat {
			sum += m.of(r)
		}
		values = append(values, sum/float64(len(repeat)))
	}
	return stats.Mean(values)
}

// more estimates by how many percent a metric is higher in these runs than in
// base's. Runs are paired within a repeat, so both saw the same requests on the
// same graph. Where a repeat has several pairs, such as one for each cache
// size, it counts once, with their mean.
func (all runs) more(m metric, base runs) stats.Estimate {
	var gains []float64
	for _, repeat := range result.Split(all, repeatOf) {
		others := slices.DeleteFunc(slices.Clone(base), func(r *result.Run) bool { return repeatOf(r) != repeatOf(repeat[0]) })
		if len(others) != len(repeat) {
			return stats.Estimate{}
		}
		sum := 0.0
		for i, r := range repeat {
			if own, other := m.of(r), m.of(others[i]); own != other {
				sum += 100 * (own/other - 1)
			}
		}
		gains = append(gains, sum/float64(len(repeat)))
	}
	return stats.Mean(gains)
}

// fewer is more, for a metric that is better when it is lower.
func (all runs) fewer(m metric, base runs) stats.Estimate {
	e := all.more(m, base)
	e.Mean = 0 - e.Mean // never −0
	return e
}

// with states the value of a key that the runs' lab does not sweep.
func (all runs) with(key, value string) (named runs) {
	for _, r := range all {
		run := *r
		run.Params = maps.Clone(r.Params)
		run.Params[key] = value
		named = append(named, &run)
	}
	return named
}
