// Package sharing divides one cache between catalogs. A class is a catalog's
// index in the lab.
package sharing

import (
	"fmt"
	"math"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
)

// Shared is the name of no policy: all catalogs compete for the whole cache.
const Shared = "shared"

// Policy decides whose chunk makes room for whose.
type Policy interface {
	// Room is asked before each insertion; use counts the cached chunks by
	// class. evictFrom is a class that holds a chunk, or -1 to evict nothing.
	// A full cache admits only by evicting.
	Room(class int, use []int, full bool) (evictFrom int, admit bool)
	// Observe is told of each lookup.
	Observe(class int, hit bool)
}

type kind struct {
	node.Scheme
	create func(weights []float64, capacity int, p node.Params) Policy
}

var kinds = []kind{
	{Scheme: node.Scheme{Name: Shared, Doc: "all catalogs compete for the whole cache"}},
	fixedKind, adaptiveKind, priorityKind, weightedKind,
}

const survey = "Zhang et al. 2014 (survey), section 2.2.2"

func find(name string) (kind, bool) {
	for _, k := range kinds {
		if k.Name == name {
			return k, true
		}
	}
	return kind{}, false
}

// Names lists the policies, the default first.
func Names() []string {
	names := make([]string, len(kinds))
	for i, k := range kinds {
		names[i] = k.Name
	}
	return names
}

// Find describes a policy: its Name, Doc, Source and Params.
func Find(name string) (node.Scheme, bool) {
	k, ok := find(name)
	return k.Scheme, ok
}

// Params returns a policy's parameters, apart from its weights.
func Params(name string) []node.Param {
	k, _ := find(name)
	return k.Params
}

// New returns the policy for one cache, or nil for a shared one. Parameters
// that s leaves out take their defaults.
func New(s plan.Sharing, capacity int) (Policy, error) {
	if s.Name == "" || s.Name == Shared {
		return nil, nil
	}
	k, ok := find(s.Name)
	if !ok {
		return nil, fmt.Errorf("unknown cache sharing %q", s.Name)
	}
	if len(s.Weights) == 0 {
		return nil, fmt.Errorf("cache sharing %s needs a weight for each catalog", s.Name)
	}
	for _, w := range s.Weights {
		if !(w > 0) || math.IsInf(w, 0) {
			return nil, fmt.Errorf("cache sharing %s: the weight %v is not a positive number", s.Name, w)
		}
	}
	params := node.Params{}
	for _, p := range k.Params {
		v, given := s.Params[p.Name]
		if !given {
			v = p.Default
		}
		if !(p.Min <= v && v <= p.Max) {
			return nil, fmt.Errorf("cache sharing %s: %s is %v, outside %v to %v", s.Name, p.Name, v, p.Min, p.Max)
		}
		params[p.Name] = v
	}
	return catalogsOnly{k.create(s.Weights, capacity, params), len(s.Weights)}, nil
}

// catalogsOnly keeps out names of no catalog: they have no share.
type catalogsOnly struct {
	policy  Policy
	classes int
}

func (c catalogsOnly) Room(class int, use []int, full bool) (int, bool) {
	if class < 0 || class >= c.classes {
		return -1, false
	}
	return c.policy.Room(class, use[:c.classes], full)
}

func (c catalogsOnly) Observe(class int, hit bool) {
	if class >= 0 && class < c.classes {
		c.policy.Observe(class, hit)
	}
}

// fractions scales weights to a sum of 1.
func fractions(weights []float64) []float64 {
	most, sum := 0.0, 0.0
	for _, w := range weights {
		most = max(most, w)
	}
	for _, w := range weights {
		sum += w / most
	}
	shares := make([]float64, len(weights))
	for i, w := range weights {
		shares[i] = w / most / sum
	}
	return shares
}
