// Package trace replays recorded requests in place of the consumers' own, and
// records a run's. A file is streamed: only its distinct names take memory.
package trace

import (
	"cmp"
	"path/filepath"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Options say how a trace is replayed.
type Options struct {
	// Speed divides the trace's times. 0 is 1.
	Speed float64
	// Spread takes the consumer column as clients, each of which is given to
	// one of the lab's consumers, rather than as routers' names.
	Spread bool
}

// Attach checks a whole trace and makes it the lab's workload. It sets Trace,
// silences the Poisson consumers, and sizes a catalog whose names are not its own.
func Attach(lab *plan.Lab, path string, opts Options) (notes []string, err error) {
	opts.Speed = cmp.Or(opts.Speed, 1)
	if lab.Auto {
		if err := warmUpOnTheRest(lab, path, opts); err != nil {
			return nil, err
		}
	}
	s, err := surveyOnce(lab, path, opts)
	if err != nil {
		return nil, err
	}
	r := newReplay(lab, s)
	if (!s.timed() || !s.placed()) && len(r.consumers) == 0 {
		return nil, &problem.Error{File: path, Cause: "the trace leaves times or places to the lab's consumers, and none has a rate", Remedy: "give the catalog a rate above 0"}
	}
	window := s.window
	if !s.timed() {
		window = r.poissonWindow()
	}
	if window.measured == 0 {
		return nil, window.unmeasured(lab, path)
	}
	for i, objects := range s.sizes {
		lab.Catalogs[i].Objects = cmp.Or(objects, lab.Catalogs[i].Objects)
	}
	silence(lab, s)
	lab.Trace = r.arrivals
	for _, note := range slices.Concat(s.notes, window.notes(lab, s.timed())) {
		notes = append(notes, filepath.Base(path)+": "+note)
	}
	return slices.Concat(s.encoding, notes), nil
}

// silence keeps the consumers, at rate 0, and adds those that only the trace names.
func silence(lab *plan.Lab, s *survey) {
	for i := range lab.Routers {
		own := slices.Clone(lab.Routers[i].Consumers)
		for j := range own {
			own[j].Phases = slices.Clone(own[j].Phases)
			for k := range own[j].Phases {
				own[j].Phases[k].Rate = 0
			}
		}
		for _, catalog := range s.asks[i] {
			if !slices.ContainsFunc(own, func(c plan.Consumer) bool { return c.Catalog == catalog }) {
				own = append(own, plan.Consumer{Catalog: catalog, Phases: []plan.Phase{{}}})
			}
		}
		lab.Routers[i].Consumers = own
	}
}

// warmUpOnTheRest ends an automatic warm-up so that the trace's last run.duration
// is measured. Every scheme must see the same requests, so none can have its own.
func warmUpOnTheRest(lab *plan.Lab, path string, opts Options) error {
	s, err := surveyOnce(lab, path, opts)
	if err != nil {
		return err
	}
	beat, last := lab.Beat(), s.window.last
	if rate := lab.Rate(0); !s.timed() && rate > 0 {
		last = time.Duration(min(float64(s.count)/rate, 1e9) * float64(time.Second))
	}
	lab.Auto = false
	lab.Settle(max(last-lab.Duration+beat, 0) / beat * beat)
	return nil
}
