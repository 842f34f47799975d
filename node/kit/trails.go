package kit

import (
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Trails remembers which way chunks last went, and leads Interests after them.
type Trails struct {
	router node.Router
	send   Search
	hops   int
	table  *Recent[trail]
}

type trail struct {
	face node.Face
	laid time.Duration
}

// NewTrails returns a router's empty trails. It remembers at most history of
// them, and follows one for at most hops links, with the timeout of [NewSearch].
func NewTrails(r node.Router, history, hops int, timeout time.Duration) Trails {
	return Trails{router: r, send: NewSearch(r, timeout), hops: hops, table: NewRecent[trail](history)}
}

// Lay records where Data goes: to the last of the neighbours that asked for it.
func (t *Trails) Lay(d node.Data) {
	for i := d.Waiting() - 1; i >= 0; i-- {
		if f := d.Interest(i).From(); f >= 0 && int(f) < len(t.send.neighbors) {
			*t.table.Use(d.Key()) = trail{f, t.router.Now()}
			return
		}
	}
}

// Face returns where a chunk's trail leads.
func (t *Trails) Face(key ndn.Key) (node.Face, bool) {
	if trail := t.table.Find(key); trail != nil {
		return trail.face, true
	}
	return node.Local, false
}

// Erase forgets a chunk's trail.
func (t *Trails) Erase(key ndn.Key) { t.table.Take(key) }

// Follow leads an Interest along a trail no older than maxAge, counting the
// links in the given place of its tag. A trail that proves false is erased.
func (t *Trails) Follow(m node.Miss, maxAge time.Duration, place int) node.Step {
	trail := t.table.Find(m.Key())
	switch {
	case trail == nil:
	case !CanTry(m, trail.face) || t.router.Now()-trail.laid > maxAge:
		t.Erase(m.Key())
	case len(m.Tried()) == 0 && Descend(m, place, t.hops):
		return t.send.To(trail.face)
	}
	return node.Step{}
}
