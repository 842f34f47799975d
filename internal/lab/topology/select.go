package topology

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// Rule chooses nodes.
type Rule struct {
	// Names holds nodes' names, globs, and the words root, leaves and all. A
	// node's exact name goes first. With Random or Degree they give the nodes
	// to choose among, by default all.
	Names  []string
	Random int    // how many to draw
	Degree string // highest or lowest
	Count  int    // how many by degree; 0 is one
	Seed   uint64
	// Except are nodes that leaves, Random and Degree pass over.
	Except []int
}

// Selector applies rules to a graph that no longer changes.
type Selector struct {
	names   []string
	index   map[string]int
	degrees []int
}

// Selector indexes the graph as it is now.
func (g *Graph) Selector() *Selector {
	s := &Selector{index: make(map[string]int, len(g.Nodes)), degrees: g.Degrees()}
	for i, n := range g.Nodes {
		s.names, s.index[n.Name] = append(s.names, n.Name), i
	}
	return s
}

// Select returns each chosen node once: in the order of Names, and otherwise of
// the graph. Only leaves may come to nothing; any other name must match.
func (s *Selector) Select(r Rule) ([]int, error) {
	ranked := r.Random != 0 || r.Degree != ""
	if ranked && len(r.Names) == 0 {
		r.Names = []string{"all"}
	}
	except, seen := map[int]bool{}, map[int]bool{}
	for _, i := range r.Except {
		except[i] = true
	}
	var chosen []int
	for _, name := range r.Names {
		found, err := s.match(name, except)
		if err != nil {
			return nil, err
		}
		for _, i := range found {
			if !seen[i] && (!ranked || !except[i]) {
				chosen, seen[i] = append(chosen, i), true
			}
		}
	}
	if ranked {
		return s.rank(chosen, r)
	}
	return chosen, nil
}

func (s *Selector) match(name string, except map[int]bool) ([]int, error) {
	if i, ok := s.index[name]; ok {
		return []int{i}, nil
	}
	switch strings.ToLower(name) {
	case "root":
		return s.filter(func(i int) bool { return i == 0 }), nil
	case "all":
		return s.filter(func(int) bool { return true }), nil
	case "leaves":
		return s.filter(func(i int) bool { return s.degrees[i] == 1 && !except[i] }), nil
	}
	if !strings.ContainsAny(name, "*?[") {
		return nil, &problem.Error{Cause: fmt.Sprintf("unknown node %q", name), Remedy: problem.Suggest(name, s.names)}
	}
	// In a name, a slash is a character like any other.
	pattern := strings.ReplaceAll(name, "/", "\x00")
	found := s.filter(func(i int) bool {
		ok, err := path.Match(pattern, strings.ReplaceAll(s.names[i], "/", "\x00"))
		return ok && err == nil
	})
	if found == nil {
		return nil, &problem.Error{Cause: fmt.Sprintf("no node matches %q", name), Remedy: problem.Suggest(name, s.names)}
	}
	return found, nil
}

func (s *Selector) filter(keep func(int) bool) (found []int) {
	for i := range s.names {
		if keep(i) {
			found = append(found, i)
		}
	}
	return found
}

func (s *Selector) rank(pool []int, r Rule) ([]int, error) {
	count, keys := cmp.Or(r.Count, 1), make([]uint64, len(s.names))
	var key func(i int) uint64
	switch degree := strings.ToLower(r.Degree); {
	case r.Random != 0 && degree != "":
		return nil, &problem.Error{Cause: "a rule chooses either at random or by degree", Remedy: "remove one of the two"}
	case r.Random != 0:
		// A draw by name keeps the nodes of a smaller count, whatever their order.
		count = r.Random
		key = func(i int) uint64 { return xxhash.Sum64(fmt.Appendf(nil, "%d %s", r.Seed, s.names[i])) }
	case degree == "lowest":
		key = func(i int) uint64 { return uint64(s.degrees[i]) }
	case degree == "highest":
		key = func(i int) uint64 { return ^uint64(s.degrees[i]) }
	default:
		return nil, &problem.Error{Cause: fmt.Sprintf("unknown degree %q", r.Degree), Remedy: "write highest or lowest"}
	}
	if count < 1 || count > len(pool) {
		return nil, &problem.Error{Cause: fmt.Sprintf("cannot choose %d of %d nodes", count, len(pool)), Remedy: fmt.Sprintf("choose from 1 to %d", len(pool))}
	}
	for _, i := range pool {
		keys[i] = key(i)
	}
	slices.SortFunc(pool, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
	slices.Sort(pool[:count])
	return pool[:count], nil
}
