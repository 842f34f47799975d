// Package detour holds what the built-in schemes that search off the path have in common.
package detour

import (
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/node"
)

// Timeout is the parameter that New reads.
var Timeout = node.Param{
	Name: "timeout", Kind: node.Seconds, Default: 0.1, Min: 0.001, Max: 60,
	Doc: "how long to wait for a search, beyond the round trip of its first link",
}

// Hops declares how many links a search may cross.
func Hops(byDefault float64) node.Param {
	return node.Param{Name: "hops", Doc: "the most links that a search crosses", Kind: node.Integer, Default: byDefault, Min: 1, Max: 64}
}

// Sender makes the steps of a search.
type Sender struct {
	neighbors []node.Neighbor
	timeout   time.Duration
	faces     []node.Face
}

// New returns a Sender for a scheme that declares Timeout.
func New(r node.Router) Sender {
	return Sender{neighbors: r.Neighbors(), timeout: r.Params().Duration(Timeout.Name)}
}

// To returns a detour to the faces. It is valid until the next call.
func (s *Sender) To(faces ...node.Face) node.Step {
	s.faces = append(s.faces[:0], faces...)
	var slowest time.Duration
	for _, f := range faces {
		slowest = max(slowest, s.neighbors[f].Delay)
	}
	return node.Step{Way: node.Detour, Faces: s.faces, Wait: 2*slowest + s.timeout}
}

// Toward is To, except that a next hop needs no detour unless the Interest is on one.
func (s *Sender) Toward(m node.Miss, f node.Face) node.Step {
	step := s.To(f)
	if !m.OnDetour() && slices.Contains(m.NextHops(), f) {
		step.Way = node.Onward
	}
	return step
}

// Open reports whether a search could still go out of a face.
func Open(m node.Miss, f node.Face) bool { return f != m.From() && !slices.Contains(m.Tried(), f) }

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
