package planner

import (
	"cmp"
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
)

// planRun leaves to the trace a warm-up that is Unsettled, and a duration of 0.
func (p *planner) planRun() {
	run, lab := p.file.Run, p.lab
	if p.file.Trace == nil && run.Warmup.OfTrace {
		p.Refuse(run.Warmup.Src, "run.warmup is a part of a trace, and the lab has none", "give a time, or auto")
	}
	if p.file.Trace == nil && run.Duration.Word {
		p.Refuse(run.Duration.Src, "run.duration: all is the rest of a trace, and the lab has none", "give a time")
	}
	// A recording is measured as its lab is without it, so that it gives the same figures.
	foreign := p.trace != nil && !p.trace.IsRecording(lab.Catalogs)
	if lab.Duration = run.Duration.Value; !run.Duration.Given() && !foreign && !run.Warmup.OfTrace {
		lab.Duration = spec.UsualDuration
	}
	switch {
	case run.Warmup.OfTrace:
		lab.Warmup = plan.Unsettled
	case run.Warmup.Word, !run.Warmup.Given() && len(p.file.Events) == 0 && p.file.Mobility == nil && !foreign && !run.Duration.Word:
		lab.Auto, lab.Warmup = true, plan.Unsettled
	case run.Warmup.Given() || lab.Duration == 0:
		lab.Warmup = run.Warmup.Value
	default:
		lab.Warmup = spec.UsualWarmup
	}
	if lab.Auto && !run.Duration.Given() && !lab.Transient && p.file.Trace == nil && len(p.file.Events) == 0 && p.file.Mobility == nil {
		if lab.Ample = p.ampleDuration(); p.Ample {
			lab.Duration = cmp.Or(lab.Ample, lab.Duration)
		}
	}
}

// ampleDuration holds so many objects that a ratio's 95% interval is about ±0.003. It is 0 if the usual one does.
func (p *planner) ampleDuration() time.Duration {
	const enoughObjects, enoughChunks, longest = 100_000, 1_000_000, 24 * time.Hour
	var objects, chunks float64 // a second
	for i, d := range p.demands {
		for _, n := range d.nodes {
			rate := d.streams[n].Phases[0].Rate
			if chunks += float64(rate * p.lab.Catalogs[i].MeanChunks()); !p.lab.Catalogs[i].Background {
				objects += rate
			}
		}
	}
	if seconds := math.Ceil(min(enoughObjects/objects, enoughChunks/chunks, longest.Seconds())); objects > 0 && seconds > spec.UsualDuration.Seconds() {
		return time.Duration(seconds) * time.Second
	}
	return 0
}
