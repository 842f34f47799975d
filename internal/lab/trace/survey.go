package trace

import (
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/routing"
)

// survey is what one pass over a trace found. It does not depend on the seed, and does not change.
type survey struct {
	source
	stamp   string
	routers *routers
	names   map[uint64]entry
	count   int     // rows
	sizes   []int   // by catalog: its number of objects, or 0 if it keeps its own
	used    []bool  // by catalog
	asks    [][]int // by router: catalogs
	window  window
	notes   []string
}

func (s *survey) timed() bool { return s.layout.time >= 0 }

// placed reports whether each row names its router.
func (s *survey) placed() bool { return s.layout.consumer >= 0 && !s.opts.Spread }

func hash(text string) uint64 { return xxhash.Sum64String(text) }

func stampOf(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// recent spares the points of a sweep from reading the same file for the same network again.
var recent struct {
	sync.Mutex
	key    uint64
	survey func() (*survey, error)
}

func surveyOnce(lab *plan.Lab, path string, opts Options) (*survey, error) {
	parts, key := routing.Parts(lab), xxhash.New()
	fmt.Fprintln(key, path, stampOf(path), opts, lab.Warmup, lab.Duration, parts)
	for _, c := range lab.Catalogs {
		fmt.Fprintln(key, c.Prefix, c.Objects, c.Origins, c.MinBytes, c.MaxBytes, c.StepBytes, c.ChunkSize)
	}
	for i := range lab.Routers {
		fmt.Fprintln(key, lab.Routers[i].Name)
	}
	recent.Lock()
	if recent.survey == nil || recent.key != key.Sum64() {
		recent.key = key.Sum64()
		recent.survey = sync.OnceValues(func() (*survey, error) { return newSurvey(lab, parts, path, opts) })
	}
	result := recent.survey
	recent.Unlock()
	return result()
}

func newSurvey(lab *plan.Lab, parts []int, path string, opts Options) (*survey, error) {
	s := &survey{stamp: stampOf(path), routers: routersOf(lab), used: make([]bool, len(lab.Catalogs)), asks: make([][]int, len(lab.Routers))}
	var err error
	if s.source, s.notes, err = inspect(path, opts); err != nil {
		return nil, err
	}
	names := newNames(lab.Catalogs)
	for row, err := range s.rows() {
		if err != nil {
			return nil, err
		}
		e, ok := names.add(row.name)
		if !ok {
			return nil, &problem.Error{File: path, Line: row.line, Cause: fmt.Sprintf("the trace has more than the limit of %d different names", maxNames), Remedy: "use a part of it"}
		}
		s.count++
		s.used[e.catalog] = true
		s.window.add(&lab.Run, row.at)
		if s.placed() {
			if err := s.admit(lab, parts, row, int(e.catalog)); err != nil {
				return nil, err
			}
		}
	}
	if s.count == 0 {
		return nil, noRequests(path)
	}
	var notes []string
	s.names, s.sizes, notes = names.settle()
	s.notes = append(s.notes, notes...)
	return s, nil
}

// admit checks that a row's router exists and can reach the catalog's origins.
func (s *survey) admit(lab *plan.Lab, parts []int, row row, catalog int) error {
	router, err := s.routers.find(row, s.path)
	if err != nil || slices.Contains(s.asks[router], catalog) {
		return err
	}
	s.asks[router] = append(s.asks[router], catalog)
	for _, o := range lab.Catalogs[catalog].Origins {
		if parts[o.Router] != parts[router] {
			return &problem.Error{
				File: s.path, Line: row.line, Remedy: "add a link",
				Cause: fmt.Sprintf("the consumer %q has no path to its origin %q", lab.Routers[router].Name, lab.Routers[o.Router].Name),
			}
		}
	}
	return nil
}
