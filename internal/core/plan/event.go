package plan

import (
	"time"

	"github.com/ndnlab/ndnlab/node"
)

// Event is something that happens to the lab. One with neither Link nor Router
// is a change of the workload, listed for the timeline.
type Event struct {
	At     time.Duration
	Label  string // for people: "r1–r2 down"
	Link   *LinkEvent
	Router *RouterEvent
}

// LinkEvent gives a link a whole new shape.
type LinkEvent struct {
	Link  int
	Shape Shape
}

// RouterEvent stops a router, or restarts it with empty tables.
type RouterEvent struct {
	Router  int
	Stopped bool
}

// Change is an event's effect on one router.
type Change struct {
	At     time.Duration
	Kind   ChangeKind
	Face   node.Face // Reshape
	Shape  Shape     // Reshape
	Routes []Route   // Reroute: the whole table
}

// ChangeKind says what a Change does.
type ChangeKind uint8

// The kinds of change.
const (
	Reshape ChangeKind = iota
	Reroute
	Stop
	Restart
)
