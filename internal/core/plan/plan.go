// Package plan is a lab as its routers need it: every default filled in, every
// name an index, every route computed. It is data that any runtime can run.
package plan

import (
	"iter"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Never is later than any time in a run. Times count from the start of the warm-up.
const Never = time.Duration(1<<63 - 1)

// Lab is one run of a lab.
type Lab struct {
	Name string
	Run
	Routers []Router
	Links   []Link
	// Events are in order of time. Their effects are in each router's Changes and Consumers.
	Events []Event
	// RerouteDelay is how long after a link or router goes or returns the routes follow.
	RerouteDelay time.Duration
	// Ample, if set, is a longer Duration for virtual time, where the lab leaves that open.
	Ample time.Duration
	// Transient means that the lab studies a change, so its warm-up is not judged.
	Transient bool
	// Steady means that an Auto warm-up ended because the network was, and not at the limit.
	Steady bool
	// WarmupLimit, if set, is for [Lab.MostEvents].
	WarmupLimit int
	// Counted means that an Auto warm-up was given a length before the run, by [Lab.SettleByCount].
	Counted bool
	// Mobile means that nodes move or links come and go as a rule, so that the routes at the start are no yardstick.
	Mobile bool
	// Oracle, if set, names a scheme that looks into other routers, and so needs virtual time.
	Oracle string
	// Foreseen means that a scheme was told the run's requests, so it must have just those.
	Foreseen bool
	// Trace, if set, streams further requests in order of time, from the first at each call.
	Trace iter.Seq2[Arrival, error]
	// Label, if set, returns a trace's own name for an object, or "". It is safe for concurrent use.
	Label func(catalog, object int) string
	// Doubts are about how the trace was read. They are saved with the run, as warnings.
	Doubts []string
	// Recording means that the trace was recorded from a lab's own consumers.
	Recording bool
	// Sized means that the trace's requests have sizes.
	Sized bool
	// CutAt, if set, is the most content of a real packet, and less than some of those sizes.
	CutAt int
}

// LabelOf returns a trace's own name for an object, or "".
func (l *Lab) LabelOf(catalog, object int) string {
	if l.Label == nil {
		return ""
	}
	return l.Label(catalog, object)
}

// Run is the part of a plan that all routers share.
type Run struct {
	Seed     uint64
	Warmup   time.Duration
	Duration time.Duration // measured; 0 is until the lab is stopped
	// Auto means that the warm-up lasts until the network is steady: Warmup is
	// Unsettled until [Lab.Settle]. The measured requests are then drawn afresh,
	// so that they do not depend on how long that took.
	Auto bool
	// Resend is how long after an Interest went on one that joins it is forwarded too; 0 is never.
	Resend   time.Duration
	Catalogs []Catalog
}

// Any reports whether some catalog has a property.
func (r *Run) Any(has func(*Catalog) bool) bool {
	for i := range r.Catalogs {
		if has(&r.Catalogs[i]) {
			return true
		}
	}
	return false
}

// End is when consumers start no more objects.
func (r *Run) End() time.Duration {
	if r.Duration == 0 {
		return Never
	}
	return r.Warmup + r.Duration
}

// Measures reports whether t is inside the measured time.
func (r *Run) Measures(t time.Duration) bool { return t >= r.Warmup && t < r.End() }

// Router is one router's own part.
type Router struct {
	ID       int // its index in Lab.Routers
	Name     string
	Position *Position `json:",omitempty"`
	Moves    bool      `json:",omitempty"` // so its own routes follow its links at once
	// Forwarder is NFD or Ndnd where that program forwards, and otherwise "".
	Forwarder  string `json:",omitempty"`
	Cache      Cache
	Forwarding Choice
	Faces      []Face // indexed by node.Face
	Routes     []Route
	Consumers  []Consumer
	Changes    []Change // in order of time
}

// The foreign forwarders.
const (
	NFD  = "nfd"
	Ndnd = "ndnd"
)

// RouterNames lists the names by ID.
func (l *Lab) RouterNames() []string {
	names := make([]string, len(l.Routers))
	for i := range names {
		names[i] = l.Routers[i].Name
	}
	return names
}

// Forwarders lists the foreign forwarders that a lab uses.
func (l *Lab) Forwarders() (names []string) {
	for i := range l.Routers {
		if name := l.Routers[i].Forwarder; name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Position places a router in a drawing: X to the right, Y upward, in any unit.
type Position struct{ X, Y float64 }

// Cache is a router's content store.
type Cache struct {
	Size int // chunks
	// Bytes, if set, bounds the cache instead. Size is then the chunks of mean
	// size that it holds, and Slots the most that it could.
	Bytes       int64 `json:",omitempty"`
	Slots       int   `json:",omitempty"`
	Placement   Choice
	Replacement Choice
	Sharing     Sharing
}

// Most is the most chunks that a cache ever holds.
func (c *Cache) Most() int { return max(c.Size, c.Slots) }

// Choice is a scheme with all its parameters.
type Choice struct {
	Name string
	// Brought means that Name is the scheme of another role, whose instance plays this one too.
	Brought bool        `json:",omitempty"`
	Params  node.Params `json:",omitempty"`
	Facts   node.Facts
}

// Sharing divides a cache between catalogs.
type Sharing struct {
	Name string // "" is shared
	// Weights has one positive number for each catalog: its share, its
	// proportion of the hit ratios, its priority or its weight.
	Weights []float64   `json:",omitempty"`
	Params  node.Params `json:",omitempty"`
}

// Link joins two routers.
type Link struct {
	From, To         int
	FromFace, ToFace node.Face
	Cost             float64 // above 0
	Shape            Shape
}

// Other returns the end that is not that router.
func (l *Link) Other(router int) int { return l.From + l.To - router }

// Face is a router's end of a link.
type Face struct {
	node.Neighbor
	Name  string // of the neighbour
	Link  int    // index in Lab.Links
	Shape Shape  // from this router on
}

// Route says where Interests under a prefix go.
type Route struct {
	Prefix  ndn.Name
	Catalog int // or -1
	// NextHops are equally cheap, the default first. There are none at the
	// origin, and none while it cannot be reached.
	NextHops []node.Face
	Origin   bool  `json:",omitempty"` // this router's own producer answers
	Hops     int32 `json:",omitempty"` // to the origin, as the lab starts
	App      bool  `json:",omitempty"` // the first next hops are applications at this router
	// Multicast sends an Interest to all the next hops but the one that it came from.
	Multicast bool `json:",omitempty"`
}
