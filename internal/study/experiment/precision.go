package experiment

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const imprecise = "the precision was not reached: "

// wantMore adds seeds for repeat: auto, if the intervals are still too wide.
// Every combination gets the same ones, so that differences stay paired.
func (e *experiment) wantMore() bool {
	if e.lab.Precision == 0 {
		return false
	}
	width, seeds := e.result().Summary.Imprecision(), e.wanted/e.lab.Seeds(1)
	if width <= e.lab.Precision {
		return false
	}
	if last := e.runs[e.wanted-1]; e.wanted == len(e.runs) {
		if !slices.ContainsFunc(last.Warnings, func(w string) bool { return strings.HasPrefix(w, imprecise) }) {
			last.Warnings = append(last.Warnings, fmt.Sprintf(imprecise+"at the limit of %d seeds, an interval is still ±%.2g%% of its mean; raise run.duration", seeds, 100*width))
		}
		return false
	}
	// An interval narrows with the root of the seeds. The first widths are rough, so go at most half as far again.
	needed := float64(seeds) * width * width / (e.lab.Precision * e.lab.Precision)
	e.wanted = e.lab.Seeds(int(math.Ceil(min(needed, 1.5*float64(seeds)))))
	return true
}
