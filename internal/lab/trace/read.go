package trace

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/seed"
	"github.com/ndnlab/ndnlab/internal/lab/tracefile"
)

const (
	// Names are told apart by 64-bit hashes: among maxNames, two share one with a chance of one in 4,000.
	maxNames = 100_000_000
	// rowsPerRun are sorted at once, in 24 MB.
	rowsPerRun = 1 << 20
)

// reader makes a Trace.
type reader struct {
	*Trace
	source  Source
	routers *routers // nil without a lab
	names   index
	who     index
	// below is the hash under which a name is in the sample.
	below      uint64
	disordered int
	sizeless   int // names for which no size has been given yet

	batch  []hashedRow
	warmed uint32 // keeps the compiler from dropping the reads that fill it

	file *tracefile.File
	// own is who makes all requests of the file, or 0.
	own   uint32
	turns map[uint32]time.Duration // by consumer: its rows so far
}

func read(source Source, parts []part, known *routers, progress Progress) (*Trace, error) {
	r := &reader{source: source, routers: known, below: math.MaxUint64, turns: map[uint32]time.Duration{}}
	r.Trace = &Trace{path: parts[0].Path, rows: &rows{}, asks: map[int]place{}, coarse: true, least: math.MaxUint32}
	if 0 < source.Sample && source.Sample < 1 {
		r.below = uint64(source.Sample*(1<<63)) << 1
	}
	var done, total int64
	for _, p := range parts {
		total += p.size
	}
	for _, p := range parts {
		err := r.readPart(p, func(passed int64) error {
			if progress == nil {
				return nil
			}
			return progress(float64(done+passed)/float64(max(total, 1)), "reading "+filepath.Base(p.Path))
		})
		if done += p.size; err != nil {
			return nil, err
		}
	}
	return r.finish()
}

func (r *reader) readPart(p part, progress func(passed int64) error) (err error) {
	opts := tracefile.Options{Format: r.source.Format, Columns: r.source.Columns, AllOps: r.source.AllOps, Consumers: r.source.Consumers, IsRouter: r.routers.has}
	if r.file, err = tracefile.Open(p.Path, opts); err != nil {
		return err
	}
	f := r.file
	defer f.Close()
	if r.files == nil {
		r.timed, r.dated = f.Timed, f.Dated
	} else if f.Timed != r.timed || f.Dated != r.dated {
		return &problem.Error{File: p.Path, Cause: "its times are not of the same kind as those of " + filepath.Base(r.path), Remedy: "give files that all have dates, all have seconds from the start, or all have no times"}
	}
	if r.own = 0; p.Consumer != "" {
		if r.own, err = r.consumer(p.Consumer, 0, true); err != nil {
			return err
		}
	}
	seen := 0
	err = f.Each(func(row *tracefile.Row) error {
		if seen++; seen%(1<<18) == 0 {
			if err := cmp.Or(r.rows.fault(), r.texts.fault(), progress(f.Passed())); err != nil {
				return err
			}
		}
		return r.take(row)
	})
	err = cmp.Or(r.flush(), err)
	r.files = append(r.files, Reading{p.Path, f.Format, f.Columns})
	r.skipped, r.others = r.skipped+f.Skipped, r.others+f.Others
	for _, doubt := range f.Doubts {
		r.doubt(p.Path, doubt)
	}
	for _, note := range f.Notes {
		r.noteOn(p.Path, note)
	}
	return err
}

func (r *reader) doubt(path, doubt string) {
	if !slices.Contains(r.doubts, doubt) {
		r.doubts, r.Notes = append(r.doubts, doubt), append(r.Notes, filepath.Base(path)+": warning: "+doubt)
	}
}

// noteOn keeps a glob of many files from burying the other notes.
func (r *reader) noteOn(path, note string) {
	const most = 8
	switch again := slices.ContainsFunc(r.Notes, func(n string) bool { return strings.HasSuffix(n, ": "+note) }); {
	case again || len(r.Notes) > most:
	case len(r.Notes) == most:
		r.Notes = append(r.Notes, "further files have notes too; ndnlab trace gives each one's")
	default:
		r.Notes = append(r.Notes, filepath.Base(path)+": "+note)
	}
}

func (r *reader) consumer(name string, line int, placed bool) (who uint32, err error) {
	if !placed || r.routers == nil {
		hash := xxhash.Sum64String(name)
		client, fresh := r.who.add(hash, 1)
		if fresh {
			r.clients = append(r.clients, hash)
		}
		return clientWho(client), nil
	}
	at := place{r.file.Path, line}
	router, err := r.routers.find(name, at)
	if _, seen := r.asks[router]; err == nil && !seen {
		r.asks[router] = at
	}
	return routerWho(router), err
}

type hashedRow struct {
	tracefile.Row
	hash uint64
}

// take gathers the rows of the sample in batches, for the sake of index.warm.
func (r *reader) take(in *tracefile.Row) error {
	const batch = 64
	hash := seed.Mix(in.ID)
	if in.Name != "" {
		hash = xxhash.Sum64String(in.Name)
	}
	if r.below != math.MaxUint64 && seed.Mix(hash) >= r.below {
		return nil
	}
	r.batch = slices.Grow(r.batch, 1)[:len(r.batch)+1]
	out := &r.batch[len(r.batch)-1]
	out.Line, out.At, out.Name, out.ID, out.Size, out.Consumer, out.Count, out.hash = in.Line, in.At, in.Name, in.ID, in.Size, in.Consumer, in.Count, hash
	if len(r.batch) < batch {
		return nil
	}
	return r.flush()
}

func (r *reader) flush() error {
	batch := r.batch
	r.batch = batch[:0]
	for i := range batch {
		r.warmed += r.names.warm(batch[i].hash)
	}
	for i := range batch {
		if err := r.add(&batch[i].Row, batch[i].hash); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) add(in *tracefile.Row, hash uint64) (err error) {
	out := row{at: in.At, who: r.own, count: uint32(in.Count)}
	if r.own == 0 && (r.file.Placed || r.file.Clients) {
		if out.who, err = r.consumer(in.Consumer, in.Line, r.file.Placed); err != nil {
			return err
		}
	} else if r.own != 0 && !r.timed {
		// Sorting by this makes the consumers' lists take turns.
		out.at = r.turns[r.own]
		r.turns[r.own]++
	}
	var fresh bool
	if out.name, fresh = r.names.add(hash, out.count); fresh {
		if r.names.len > maxNames {
			return &problem.Error{File: r.file.Path, Line: in.Line, Cause: fmt.Sprintf("the trace has more than the limit of %d different names", maxNames), Remedy: "set trace.sample, to 10% say"}
		}
		if in.Name == "" {
			in.Name = strconv.FormatUint(in.ID, 10)
		}
		r.texts.add(in.Name)
		r.sizes = append(r.sizes, 0)
		r.sizeless++
	}
	if !r.source.IgnoreSizes && in.Size > 0 {
		out.size, r.least, r.most = in.Size, min(r.least, in.Size), max(r.most, in.Size)
		if r.sizeless > 0 && r.sizes[out.name] == 0 {
			r.sizes[out.name] = in.Size
			r.sizeless--
		}
	}
	r.observe(&out)
	r.rows.add(out)
	return nil
}

func (r *reader) observe(out *row) {
	switch {
	case r.requests == 0:
		r.first = out.at
	case out.at < r.rows.last:
		r.disordered++
	case out.at == r.rows.last:
		r.tied = true
	}
	r.requests += int(out.count)
	r.first, r.last = min(r.first, out.at), max(r.last, out.at)
	r.unplaced, r.coarse = r.unplaced || out.who%2 == 0, r.coarse && out.at%time.Second == 0
	if out.at%time.Microsecond != 0 {
		r.fine++
	}
}

func (r *reader) finish() (*Trace, error) {
	switch err := cmp.Or(r.rows.fault(), r.texts.fault()); {
	case err != nil:
		return nil, err
	case r.requests == 0 && r.others > 0:
		return nil, &problem.Error{File: r.path, Cause: fmt.Sprintf("the trace has no requests, since none of its %d rows is a read", r.others), Remedy: "set trace.ops to all"}
	case r.requests == 0 && r.below != math.MaxUint64:
		return nil, &problem.Error{File: r.path, Cause: "the sample has no requests", Remedy: "raise trace.sample"}
	case r.requests == 0:
		return nil, tracefile.NoRequests(r.path)
	}
	if r.counts = r.names.drain(); r.most > 0 && r.sizeless > 0 {
		r.least = 1
		r.note("%d of its %d objects have no size in any request, and count as one byte", r.sizeless, len(r.counts))
	}
	if r.requests >= 100 && len(r.counts) == r.requests {
		r.doubt(r.path, "no name is asked for twice; if the names are read from the wrong place, set trace.columns")
	}
	if r.disordered > 0 {
		unsorted := r.rows
		defer unsorted.close()
		var err error
		if r.rows, err = unsorted.sorted(rowsPerRun); err != nil {
			return nil, err
		}
		if r.timed && len(r.files) == 1 {
			r.note("%d rows are earlier than the row above; all are replayed by time", r.disordered)
		}
	}
	return r.Trace, nil
}

func (r *reader) note(format string, args ...any) { r.Notes = append(r.Notes, r.says(format, args...)) }

func (t *Trace) says(format string, args ...any) string {
	name := filepath.Base(t.path)
	if len(t.files) > 1 {
		name += fmt.Sprintf(" and %d more", len(t.files)-1)
	}
	return name + ": " + fmt.Sprintf(format, args...)
}
