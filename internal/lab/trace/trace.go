// Package trace replays recorded requests in place of the consumers' own, and
// records a run's. A trace is read once, into a compact temporary file that all
// runs replay: only its distinct names take memory.
package trace

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Source says what a trace is, and how it is read.
type Source struct {
	Parts []Part
	// Format, Columns, AllOps and Consumers are as in tracefile.Options.
	Format    string
	Columns   map[string]string
	AllOps    bool
	Consumers string
	// Sample is the share of the names that are kept. 0 is all.
	Sample      float64
	IgnoreSizes bool
}

// Part is a file or a glob, and the router that makes its requests if it is one consumer's own.
type Part struct{ Path, Consumer string }

// Progress hears how far a long read has got. Its error ends the read.
type Progress func(fraction float64, doing string) error

// Trace is what one pass over a Source found. It does not change.
type Trace struct {
	// Notes say what was guessed or left out.
	Notes []string

	path   string // the first
	doubts []string
	files  []Reading
	rows   *rows
	texts  texts
	// By name: how often it is asked for, and the first size that is given for it.
	counts, sizes []uint32
	clients       []uint64      // hashes
	asks          map[int]place // by router: the first row that names it

	requests, fine  int // fine counts the times that have nanoseconds
	skipped, others int
	first, last     time.Duration
	timed, dated    bool
	// unplaced means that some row names no router, and coarse that all times are whole seconds.
	unplaced, coarse bool
	tied             bool
	least, most      uint32 // of the sizes; 0 if there are none

	binding memo[*binding]
}

// Reading is how one file was read.
type Reading struct {
	File    string            `json:"file"`
	Format  string            `json:"format"`
	Columns map[string]string `json:"columns"`
}

type place struct {
	path string
	line int
}

// memo keeps the last few results of a costly function, by key.
type memo[T any] struct {
	sync.Mutex
	keys    []uint64
	results []func() (T, error)
}

func (m *memo[T]) get(key uint64, compute func() (T, error)) (T, error) {
	const kept = 4
	m.Lock()
	i := slices.Index(m.keys, key)
	if i < 0 {
		i = min(len(m.keys), kept-1)
		m.keys, m.results = append(m.keys[len(m.keys)-i:], key), append(m.results[len(m.results)-i:], sync.OnceValues(compute))
	}
	result := m.results[i]
	m.Unlock()
	return result()
}

// recent spares the points of a sweep from reading the same files again.
var recent memo[*Trace]

// Read checks a whole trace. Without a lab, any consumer will do.
func Read(source Source, lab *plan.Lab, progress Progress) (*Trace, error) {
	parts, err := expandAll(source.Parts)
	if err != nil {
		return nil, err
	}
	key := xxhash.New()
	fmt.Fprintln(key, source, parts)
	var known *routers
	if lab != nil {
		for i := range lab.Routers {
			fmt.Fprintln(key, lab.Routers[i].Name)
		}
	}
	return recent.get(key.Sum64(), func() (*Trace, error) {
		if lab != nil {
			known = routersOf(lab)
		}
		return read(source, parts, known, progress)
	})
}

// sizeOf is a row's size: its own, or else its object's, or else a byte. It is 0 in a trace that has none.
func (t *Trace) sizeOf(r *row) uint32 {
	if r.size > 0 || t.most == 0 {
		return r.size
	}
	return max(t.sizes[r.name], 1)
}
