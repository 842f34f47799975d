package trace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/node/ndn"
)

const maxNames = 20_000_000

// In place of an object's number:
const (
	foreign    = -1 // the name is none of the catalog's
	laterChunk = -2 // it is a chunk that comes with its object's first
)

// entry is what a name stands for. Names are kept only as 64-bit hashes: among
// maxNames, two share one with a chance of one in 100,000.
type entry struct {
	catalog, object int32
	order, count    uint32
}

// names maps a trace's names to objects.
type names struct {
	catalogs []plan.Catalog
	entries  map[uint64]entry
	example  []string // by catalog: its first foreign name
}

func newNames(catalogs []plan.Catalog) *names {
	return &names{catalogs: catalogs, entries: map[uint64]entry{}, example: make([]string, len(catalogs))}
}

func (n *names) add(text string) (e entry, ok bool) {
	key := hash(text)
	if e, ok = n.entries[key]; !ok {
		e = n.classify(text)
		e.order = uint32(len(n.entries))
	}
	e.count = max(e.count, e.count+1) // stays at the most rather than wrap
	n.entries[key] = e
	return e, len(n.entries) <= maxNames
}

// classify gives a name to the catalog whose prefix it has, or else to the first.
func (n *names) classify(text string) entry {
	e := entry{object: foreign}
	if strings.HasPrefix(text, "/") || strings.HasPrefix(text, "ndn:") {
		name, err := ndn.ParseName(text)
		for i := range n.catalogs {
			c := &n.catalogs[i]
			if !name.HasPrefix(c.Prefix) && (err == nil || !strings.HasPrefix(text, c.Prefix.String()+"/")) {
				continue
			}
			e.catalog = int32(i)
			if object, chunk, ok := traffic.ParseName(c, name); ok && chunk > 0 {
				e.object = laterChunk
			} else if ok {
				e.object = int32(object)
			}
		}
	}
	if e.object == foreign && n.example[e.catalog] == "" {
		n.example[e.catalog] = text
	}
	return e
}

// settle numbers afresh, the most requested first, all the names of a catalog
// that has a foreign one: they could not otherwise be kept apart.
func (n *names) settle() (entries map[uint64]entry, sizes []int, notes []string) {
	type ranked struct {
		key          uint64
		order, count uint32
	}
	var fresh []ranked
	skipped := 0
	for key, e := range n.entries {
		if n.example[e.catalog] != "" {
			fresh = append(fresh, ranked{key, e.order, e.count})
		} else if e.object == laterChunk {
			skipped += int(e.count)
		}
	}
	slices.SortFunc(fresh, func(a, b ranked) int { return cmp.Or(cmp.Compare(b.count, a.count), cmp.Compare(a.order, b.order)) })
	sizes = make([]int, len(n.catalogs))
	for _, r := range fresh {
		e := n.entries[r.key]
		e.object = int32(sizes[e.catalog])
		sizes[e.catalog]++
		n.entries[r.key] = e
	}
	for i, size := range sizes {
		if size > 0 {
			notes = append(notes, fmt.Sprintf("its %d names, such as %.80q, became the objects of %s, the most requested first", size, n.example[i], n.catalogs[i].Prefix))
		}
	}
	if skipped > 0 {
		notes = append(notes, fmt.Sprintf("dropped %d rows for later chunks, since a request for the first fetches the whole object", skipped))
	}
	return n.entries, sizes, notes
}
