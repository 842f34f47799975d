package stats

import "math"

// Count is the successes among the trials of one stretch of time.
type Count struct{ Successes, Trials int64 }

// Ratio is 0 without trials.
func (c Count) Ratio() float64 {
	if c.Trials == 0 {
		return 0
	}
	return float64(c.Successes) / float64(c.Trials)
}

func sum(counts []Count) (all Count) {
	for _, c := range counts {
		all.Successes += c.Successes
		all.Trials += c.Trials
	}
	return all
}

// Drift is a change of a ratio over time.
type Drift struct{ Early, Late float64 }

const (
	driftBatches = 24
	// Three comparisons at 4.5 standard errors raise a false alarm in about
	// 2 of 100,000 series, so that a sweep of hundreds stays quiet.
	driftErrors = 4.5
)

// FindDrift looks in a series for a beginning that differs from the last half
// by more than chance, and that moves the ratio of the whole by at least bias.
// Trials are taken to come in alike groups of cluster, or larger ones if the
// series itself scatters more than that explains.
func FindDrift(series []Count, cluster, bias float64) (Drift, bool) {
	n := min(len(series), driftBatches)
	if n < 2 {
		return Drift{}, false
	}
	batches := make([]Count, n)
	for i := range batches {
		batches[i] = sum(series[i*len(series)/n : (i+1)*len(series)/n])
	}
	late := sum(batches[n/2:])
	if math.Abs(sum(batches).Ratio()-late.Ratio()) < bias {
		return Drift{}, false
	}
	// The first batches are left out: a steep start is signal, not scatter.
	spread := max(cluster, dispersion(batches[n/6:]))
	for _, length := range []int{n / 8, n / 4, n / 2} {
		early := sum(batches[:length])
		if squaredErrors(early, late) > driftErrors*driftErrors*spread {
			return Drift{early.Ratio(), late.Ratio()}, true
		}
	}
	return Drift{}, false
}

// dispersion is the variance of the batches as a multiple of the binomial one.
// It is taken from neighbours' differences, which a slow trend hardly enlarges.
func dispersion(batches []Count) float64 {
	if len(batches) < 5 {
		return 1
	}
	total := 0.0
	for i := range batches[1:] {
		total += squaredErrors(batches[i], batches[i+1])
	}
	return total / float64(len(batches)-1)
}

// squaredErrors is the square of the z statistic for two proportions, after the
// arcsine transform that keeps it sound near 0 and 1.
func squaredErrors(a, b Count) float64 {
	if a.Trials == 0 || b.Trials == 0 {
		return 0
	}
	angle := func(c Count) float64 {
		return 2 * math.Asin(math.Sqrt((float64(c.Successes)+0.375)/(float64(c.Trials)+0.75)))
	}
	d := angle(a) - angle(b)
	return d * d / (1/float64(a.Trials) + 1/float64(b.Trials))
}
