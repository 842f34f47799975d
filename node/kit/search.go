package kit

import (
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/node"
)

// Search makes the steps with which a forwarding looks for a copy off the path.
type Search struct {
	neighbors []node.Neighbor
	timeout   time.Duration
	faces     []node.Face
}

// NewSearch returns a Search that waits for an answer for timeout, beyond the
// round trip of its first link.
func NewSearch(r node.Router, timeout time.Duration) Search {
	return Search{neighbors: r.Neighbors(), timeout: timeout}
}

// To returns a detour to the faces. It is valid until the next call.
func (s *Search) To(faces ...node.Face) node.Step {
	s.faces = append(s.faces[:0], faces...)
	var slowest time.Duration
	for _, f := range faces {
		slowest = max(slowest, s.neighbors[f].Delay)
	}
	return node.Step{Way: node.Detour, Faces: s.faces, Wait: 2*slowest + s.timeout}
}

// Toward is To, except that a next hop needs no detour unless the Interest is on one.
func (s *Search) Toward(m node.Miss, f node.Face) node.Step {
	step := s.To(f)
	if !m.OnDetour() && slices.Contains(m.NextHops(), f) {
		step.Way = node.Onward
	}
	return step
}

// CanTry reports whether a search could still go out of a face.
func CanTry(m node.Miss, f node.Face) bool { return f != m.From() && !slices.Contains(m.Tried(), f) }

// GiveUp ends a search: it hands a detour back, and lets no later router start another.
func GiveUp(m node.Miss) node.Step {
	if m.OnDetour() {
		return node.Step{}
	}
	return node.Step{Way: node.Direct}
}

// Descend counts a link in the given place of the Interest's tag, and reports
// whether the search is still within that many.
func Descend(m node.Miss, place, hops int) bool {
	tag := m.Tag()
	switch {
	case !m.OnDetour():
		tag.Set(place, 1)
	case len(m.Tried()) == 0:
		tag.Set(place, tag.At(place)+1)
	}
	return int(tag.At(place)) <= hops
}
