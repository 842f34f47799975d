package node

import "time"

// Placement decides which routers keep a copy.
type Placement interface {
	// Keep is asked as Data passes toward the consumers.
	Keep(d Data) bool
}

// Replacement decides which chunk leaves a full cache. When catalogs have
// shares of the cache, each has an instance of its own.
type Replacement interface {
	Insert(c Chunk)
	Hit(c Chunk)
	// Remove is called for every chunk that leaves, victims included.
	Remove(c Chunk)
	// Victim returns the slot of the chunk to evict. There is at least one.
	// In a cache of bytes it is called until the newcomer fits.
	Victim() int
}

// Forwarding decides where an Interest goes after a miss.
type Forwarding interface {
	// Forward is asked again whenever all the detours it chose have come to a dead end.
	Forward(m Miss) Step
}

// Step is a forwarding decision. The zero Step follows the cheapest route.
type Step struct {
	Way Way
	// Faces are where a Detour goes, all at once. For Onward it may name one of the next hops.
	Faces []Face
	// Wait is how long the router that starts a detour waits for an answer
	// before it sends the Interest Direct. It is cut to a quarter of the
	// Interest's lifetime, which is also what zero means.
	Wait time.Duration
	// PastOrigin makes the origin, if the detour leads through it, forward the
	// Interest like any other router instead of answering.
	PastOrigin bool
}

// Way is a kind of Step.
type Way uint8

const (
	// Onward goes one hop toward the origin, where the scheme decides afresh.
	// For an Interest that is on a detour it means a dead end: the Interest is
	// handed back to the router before.
	Onward Way = iota
	// Direct goes from here to the origin, and no scheme diverts it again.
	// Caches on the way still answer it, and the Data returns through here.
	Direct
	// Detour starts or continues a search. It visits no router twice and never
	// joins another Interest, so it can neither loop nor deadlock. With no
	// faces it is the same as Onward.
	Detour
)
