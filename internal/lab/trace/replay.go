package trace

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
)

// replay is a trace in one run.
type replay struct {
	*Trace
	binding   *binding
	lab       *plan.Lab
	opts      Options
	recording bool
	notes     []string
	// consumers and catalogs are as they were before the trace silenced and resized them.
	consumers []plan.Router
	catalogs  []plan.Catalog

	zero time.Duration // the recorded time at which the run starts
	pace pace
	gap  time.Duration // that the pace gives every request, or 0
	// From the request measuredFrom on, none comes before warmup: a count may end between two that are tied.
	measuredFrom int
	warmup       time.Duration
}

func (r *replay) note(format string, args ...any) { r.notes = append(r.notes, r.says(format, args...)) }

// prepare settles where times and places come from.
func (r *replay) prepare() error {
	lab, opts := r.lab, &r.opts
	for i := range lab.Routers {
		own := slices.DeleteFunc(slices.Clone(lab.Routers[i].Consumers), func(c plan.Consumer) bool {
			return !r.binding.used[c.Catalog] || !slices.ContainsFunc(c.Phases, func(p plan.Phase) bool { return p.Rate > 0 })
		})
		if len(own) > 0 {
			r.consumers = append(r.consumers, plan.Router{ID: i, Consumers: own})
		}
	}
	if opts.Timing == Recorded && !r.timed {
		r.note("it has no times, so the consumers' rates give them")
	}
	if opts.Speed = cmp.Or(opts.Speed, 1); opts.Timing == "" || opts.Timing == Recorded {
		if opts.Timing = Poisson; r.timed {
			opts.Timing = Recorded
		}
	}
	if (opts.Timing == Poisson || r.unplaced) && len(r.consumers) == 0 {
		return &problem.Error{File: r.path, Cause: "the trace leaves times or places to the lab's consumers, and none has a rate", Remedy: "give the catalog a rate above 0"}
	}
	switch first := r.scaled(r.first); {
	case opts.Timing == Sequential:
		r.pace = paceOf(lab, min(opts.Speed, 1))
		r.gap = r.pace.evenGap(lab.Catalogs)
	case opts.Timing == Poisson:
	case r.dated:
		r.zero = r.first
	case !r.recording && (first >= lab.End() || first >= time.Second && (lab.Duration == 0 || lab.Warmup == plan.Unsettled)):
		r.zero = r.first
		r.note("the run starts at its first request, at %s", about(r.first))
	}
	if r.spreads() && r.tied {
		r.note("its times are whole seconds, so each second's requests are spread evenly over it")
	}
	if opts.Chunked && r.most == 0 {
		r.note("it gives no sizes, so trace.chunked changes nothing")
	}
	return nil
}

// spreads is false for rows that name their routers, which may be meant to come at once.
func (r *replay) spreads() bool { return r.opts.Timing == Recorded && r.coarse && r.unplaced }

func (r *replay) scaled(at time.Duration) time.Duration {
	if r.opts.Speed == 1 {
		return at
	}
	return time.Duration(min(math.Round(float64(at)/r.opts.Speed), 1<<62))
}

// second shares a whole second out between the requests that have it as their time.
type second struct {
	ahead       *cursor
	more        bool
	at          time.Duration
	count, used int64
}

func (s *second) next(at time.Duration) time.Duration {
	if s.count == 0 || at != s.at {
		for s.at, s.count, s.used = at, 0, 0; s.more && s.ahead.at <= at; s.more = s.ahead.next() {
			s.count += int64(s.ahead.count)
		}
	}
	s.used++
	return at + time.Duration((s.used-1)*int64(time.Second)/max(s.count, 1))
}

func (r *replay) arrivals(yield func(plan.Arrival, error) bool) {
	// The lab's own requests give the times and places that the trace leaves out.
	draw, stop := iter.Pull2(traffic.Arrivals(&plan.Lab{Run: plan.Run{Seed: r.lab.Seed, Catalogs: r.catalogs}, Routers: r.consumers}))
	defer stop()
	var (
		within  second
		clock   time.Duration // of a sequence
		count   int
		b, rows = r.binding, r.rows.cursor()
	)
	poisson, sequential, spreads := r.opts.Timing == Poisson, r.opts.Timing == Sequential, r.spreads()
	if spreads {
		within.ahead = r.rows.cursor()
		within.more = within.ahead.next()
	}
	for row, object := range b.resolve(rows) {
		var a plan.Arrival
		if a.Catalog, a.Object, a.Size = b.catalog(row.name), int(object), r.sizeOf(row); object == laterChunk {
			continue
		}
		for range row.count {
			if poisson || row.who == 0 && len(r.consumers) > 1 {
				drawn, _, more := draw()
				if !more {
					return
				}
				a.At, a.Router = drawn.At, drawn.Router
			}
			switch {
			case row.who%2 == 1:
				a.Router = int(row.who / 2)
			case len(r.consumers) == 1:
				a.Router = r.consumers[0].ID
			case row.who != 0:
				a.Router = r.consumers[r.clients[row.who/2-1]%uint64(len(r.consumers))].ID
			}
			switch {
			case sequential:
				gap := r.gap
				if gap == 0 {
					gap = r.pace.gap(&r.lab.Catalogs[a.Catalog], a)
				}
				a.At, clock = clock, min(clock+gap, plan.Unsettled)
			case spreads:
				a.At = r.scaled(within.next(row.at) - r.zero)
			case !poisson:
				a.At = r.scaled(row.at - r.zero)
			}
			if count++; count > r.measuredFrom {
				a.At = max(a.At, r.warmup)
			}
			if !yield(a, nil) {
				return
			}
		}
	}
	if rows.err != nil {
		yield(plan.Arrival{}, rows.err)
	}
}
