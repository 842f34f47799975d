package sim

import (
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/node"
)

// The test for a steady state is one of batch means over doubling spans. A
// network is steady at a time T if the spans that end at T/4, T/2 and T agree.
// Spans that double see a drift however slow it is, and T is then four times
// as late as where the agreement begins. docs/warm-up.md states these figures.
const (
	// leastObjects by T make a span's hit ratio precise to about 0.0025.
	leastObjects = 300_000
	hitTolerance = 0.007
	hopTolerance = 0.01 // as a share
	// fillTolerance is the share of the cached chunks that the last span may add.
	fillTolerance = 0.05
)

// tally is requests, and how many objects they belong to. An object's chunks hit and miss together.
type tally struct {
	meter.Sums
	objects float64
}

func (t tally) hits() float64 {
	return float64(t.Outcomes[meter.Cache]) / float64(max(t.Requests(), 1))
}
func (t tally) hops() float64 { return float64(t.Hops) / float64(max(t.Answered(), 1)) }

// differs reports whether hit ratio or hops differ by more than slack times the
// tolerance, and by more than that many standard errors.
func (t tally) differs(other tally, slack, errors float64) bool {
	// A hit varies by at most a half, and hops seldom by more than their mean.
	chance := errors * math.Sqrt(1/max(t.objects, 1)+1/max(other.objects, 1))
	hops := max(t.hops(), other.hops(), 1)
	return math.Abs(t.hits()-other.hits()) > max(slack*hitTolerance, chance/2) ||
		math.Abs(t.hops()-other.hops()) > hops*max(slack*hopTolerance, chance)
}

// course is how a run went, in equal steps from time 0.
type course struct {
	step time.Duration
	// sums and cached are the totals after each step, from the 0th.
	sums   []meter.Sums
	cached []int
	// chunks is the mean number in an object.
	chunks float64
	// earliest is the least time at which the network can be called steady.
	earliest   time.Duration
	mostEvents int
}

func newCourse(lab *plan.Lab, step time.Duration) *course {
	c := &course{step: step, sums: make([]meter.Sums, 1), cached: make([]int, 1), earliest: 2 * longestMemory(lab), chunks: 1, mostEvents: lab.MostEvents()}
	var chunks float64
	for i := range lab.Routers {
		for _, consumer := range lab.Routers[i].Consumers {
			chunks += float64(consumer.PhaseAt(0).Rate * lab.Catalogs[consumer.Catalog].MeanChunks())
		}
	}
	if chunks > 0 {
		c.chunks = chunks / lab.Rate(0)
	}
	return c
}

// longestMemory is the longest time among the parameters of a lab's schemes.
// At a high rate many requests may pass before such a window or period shows.
func longestMemory(lab *plan.Lab) (longest time.Duration) {
	for i := range lab.Routers {
		r := &lab.Routers[i]
		for role, choice := range r.Choices() {
			if len(choice.Params) == 0 {
				continue
			}
			entry, _ := schemes.Find(plan.Roles[role].Role, choice.Name)
			for _, p := range entry.Scheme.Params {
				if p.Kind == node.Seconds {
					longest = max(longest, time.Duration(min(choice.Params[p.Name], 1e8)*float64(time.Second)))
				}
			}
		}
	}
	return longest
}

func (c *course) steps() int         { return len(c.sums) - 1 }
func (c *course) end() time.Duration { return time.Duration(c.steps()) * c.step }

func (c *course) add(sums meter.Sums, cached int) {
	c.sums, c.cached = append(c.sums, sums), append(c.cached, cached)
}

// coarsen makes one step of every two.
func (c *course) coarsen() {
	for i := range c.steps()/2 + 1 {
		c.sums[i], c.cached[i] = c.sums[2*i], c.cached[2*i]
	}
	c.sums, c.cached, c.step = c.sums[:c.steps()/2+1], c.cached[:c.steps()/2+1], 2*c.step
}

func (c *course) tally(sums meter.Sums) tally {
	return tally{sums, float64(sums.Requests()) / c.chunks}
}

func (c *course) span(from, to int) tally { return c.tally(c.sums[to].Minus(c.sums[from])) }

// level is the last half.
func (c *course) level() tally { return c.span(c.steps()/2, c.steps()) }

func (c *course) steady() bool {
	n, level := c.steps(), c.level()
	// Of very large objects, chunks enough must do.
	if all := c.span(0, n); n < 8 || c.end() < c.earliest || all.objects < leastObjects && all.Requests() < 10*leastObjects {
		return false
	}
	// In a large network, caches that are still filling can raise a small hit ratio by less than the tolerance.
	growth, missed := float64(c.cached[n]-c.cached[n/2]), level.Outcomes[meter.Origin]
	if growth > max(fillTolerance*float64(c.cached[n]), 4*math.Sqrt(c.chunks*float64(c.cached[n]))) && float64(missed) > hitTolerance*float64(level.Requests()) {
		return false
	}
	return !level.differs(c.span(n/8, n/4), 1, 0) && !level.differs(c.span(n/4, n/2), 1, 0)
}

// watch runs a network whose requests are not measured yet, until it is steady,
// or has had its most events, or enough is true.
func (r *runner) watch(c *course, enough func() bool) (steady bool, err error) {
	for {
		if err := r.steps(c.end() + c.step); err != nil {
			return false, err
		}
		cached := 0
		for i := range r.sites {
			cached += r.sites[i].host.Cached()
		}
		c.add(r.shared.Requests.Warmup.Sums, cached)
		if c.steps()%16 == 0 && c.steps() > 32 && c.steady() {
			return true, nil
		}
		if r.events >= c.mostEvents || c.end() > plan.Unsettled/8 || enough() {
			return false, nil
		}
		if c.steps() == 64 {
			c.coarsen()
		}
	}
}

// settle warms a network up until it is steady, and ends the lab's warm-up there.
func (r *runner) settle(lab *plan.Lab) (err error) {
	c := newCourse(lab, lab.Beat())
	if lab.Steady = lab.Rate(0) == 0; !lab.Steady {
		lab.Steady, err = r.watch(c, func() bool { return false })
	}
	if err != nil {
		// What there is of the run lies before the end of this step.
		c.add(meter.Sums{}, 0)
	}
	lab.Settle(c.end())
	for i := range r.sites {
		r.sites[i].host.Settled()
		r.sites[i].rearm()
	}
	return err
}
