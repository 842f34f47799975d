// Package stats estimates means from repeated runs.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean with its 95% confidence interval, Mean ± CI95.
type Estimate struct {
	N    int     `json:"n"`
	Mean float64 `json:"mean"`
	// CI95 means nothing, and is 0, with fewer than two values.
	CI95 float64 `json:"ci95"`
}

// Mean estimates the mean of independent values, by Student's t.
func Mean(values []float64) Estimate {
	n := len(values)
	if n == 0 {
		return Estimate{}
	}
	// Measured from the first, equal values give exactly that value and no spread.
	offsets := make([]float64, n)
	for i, v := range values {
		offsets[i] = v - values[0]
	}
	e := Estimate{N: n, Mean: values[0] + stat.Mean(offsets, nil)}
	if n > 1 {
		t := distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile(0.975)
		e.CI95 = t * stat.StdDev(offsets, nil) / math.Sqrt(float64(n))
	}
	return e
}

// Paired estimates the mean of a[i] − b[i]. The slices are equally long.
func Paired(a, b []float64) Estimate {
	differences := make([]float64, len(a))
	for i := range a {
		differences[i] = a[i] - b[i]
	}
	return Mean(differences)
}

// Low is the lower end of the interval.
func (e Estimate) Low() float64 { return e.Mean - e.CI95 }

// High is the upper end of the interval.
func (e Estimate) High() float64 { return e.Mean + e.CI95 }

// HasInterval is false for one value, and for values that are all the same: those say nothing of chance.
func (e Estimate) HasInterval() bool { return e.N > 1 && e.CI95 > 0 }

// Significant reports whether there is an interval, and it excludes zero.
func (e Estimate) Significant() bool { return e.HasInterval() && math.Abs(e.Mean) > e.CI95 }
