package forwarder

import (
	"math/rand/v2"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/seed"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

const allClasses = -1

// scheme is one instance of a scheme, and the node.Router that it is given.
type scheme struct {
	r        *Router
	name     string
	id       uint32 // marks its tags and messages
	randID   uint32
	choice   *plan.Choice
	instance any
	class    int  // that it replaces in, or allClasses
	forwards bool // so it hears of names that the router takes no part for
	oracle   bool
	rng      *rand.Rand
}

type timer struct {
	owner *scheme
	call  func()
}

func (s *scheme) hears(takesPart bool, class int) bool {
	return s.forwards || takesPart && (s.class == allClasses || s.class == class)
}

func (s *scheme) ID() int                            { return s.r.Plan.ID }
func (s *scheme) Now() time.Duration                 { return s.r.now }
func (s *scheme) Params() node.Params                { return s.choice.Params }
func (s *scheme) Facts() node.Facts                  { return s.choice.Facts }
func (s *scheme) Cache() node.Cache                  { return (*cacheView)(s.r) }
func (s *scheme) NextHops(name ndn.Name) []node.Face { return s.r.fib.lookup(name).NextHops }
func (s *scheme) TakesPart(name ndn.Name) bool       { return s.r.takesPart(s.r.fib.lookup(name)) }

// Name is the router's.
func (s *scheme) Name() string { return s.r.Plan.Name }

// Room is for node.RoomOf.
func (s *scheme) Room() node.Room {
	store := &s.r.store
	if store.limit > 0 {
		return node.Room{Limit: store.limit, Used: store.bytes, InBytes: true, Chunks: s.r.Plan.Cache.Size}
	}
	chunks, used := store.capacity, store.index.Len()
	if s.class != allClasses {
		chunks, used = store.classes[s.class].share, store.use[s.class]
	}
	return node.Room{Limit: int64(chunks), Used: int64(used), Chunks: chunks}
}

var noOrigin = plan.Origin{Router: -1}

func (s *scheme) origin(name ndn.Name) *plan.Origin {
	if catalog := s.r.fib.lookup(name).Catalog; catalog >= 0 {
		c := &s.r.Run.Catalogs[catalog]
		if object, _, ok := traffic.ParseName(c, name); ok {
			return c.OriginOf(object)
		}
	}
	return &noOrigin
}

func (s *scheme) Origin(name ndn.Name) int { return s.origin(name).Router }

// Replicas is for node.ReplicasOf.
func (s *scheme) Replicas(name ndn.Name) []int { return s.origin(name).Replicas }

func (s *scheme) Neighbors() []node.Neighbor {
	r := s.r
	for _, f := range r.Plan.Faces[len(r.neighbors):] {
		r.neighbors = append(r.neighbors, f.Neighbor)
	}
	return r.neighbors
}

func (s *scheme) Rand() *rand.Rand {
	if s.rng == nil {
		source := seed.Stream(s.r.Run.Seed, seed.Scheme, uint64(s.ID()), uint64(s.randID), uint64(s.class))
		s.rng = rand.New(&source)
	}
	return s.rng
}

func (s *scheme) After(d time.Duration, f func()) {
	slot, t := s.r.timers.Take()
	*t = timer{s, f}
	// Time must pass, or a timer that sets itself again would stop the clock.
	const century = 100 * 365 * 24 * time.Hour
	s.r.timersDue.Set(slot, s.r.now+min(max(d, time.Microsecond), century))
}
