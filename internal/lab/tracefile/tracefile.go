// Package tracefile reads files of recorded requests, in the formats that they
// are published in. It knows nothing of labs.
package tracefile

import (
	"fmt"
	"os"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// Options say how a file is read. The zero value finds out everything.
type Options struct {
	Format string
	// Columns holds a heading, a place from 1 or "none" for some of the Roles.
	Columns map[string]string
	AllOps  bool
	// Consumers is "named" if a consumer's column holds routers, or "spread" if it holds clients.
	Consumers string
	// IsRouter, if set, helps to tell the two apart.
	IsRouter func(name string) bool
}

// Row is a request.
type Row struct {
	Line int           // or the record's number
	At   time.Duration // since 1970, if the file is Dated
	// Name is empty if it is a plain whole number, which ID then is.
	Name     string
	ID       uint64
	Size     uint32 // 0 if it is not known
	Consumer string
	Count    int
}

// File is an open trace, and what is known of how it is written.
type File struct {
	Path, Format string
	// Columns holds the heading, or else the place, of each role that has one.
	Columns      map[string]string
	Timed, Dated bool
	// Placed means that each row names a router, and Clients that it names a client.
	Placed, Clients bool
	// Notes say what was guessed or left out, and Doubts what may have been misread.
	Notes, Doubts []string
	// Skipped counts the bad lines so far, and Others the rows that are no reads.
	Skipped, Others int

	opts   Options
	stream *textfile.Stream
	each   func(yield func(*Row) error) error
	capped int // sizes that were too large
}

// Open finds out how a file is written.
func Open(path string, opts Options) (*File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, &problem.Error{File: path, Cause: "this is a pipe or a device, which cannot be read twice", Remedy: "save it as a file"}
	}
	stream, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{Path: path, opts: opts, stream: stream}
	switch records, isBinary := findRecords(stream.Head, opts.Format); {
	case opts.Format == "parquet", opts.Format == "" && isParquet(stream.Head):
		err = f.openParquet()
	case isBinary:
		err = f.openRecords(records)
	default:
		err = f.openText()
	}
	if err != nil {
		stream.Close()
		return nil, err
	}
	return f, nil
}

// Each reads the requests, once. The next call changes the row, but not its strings.
func (f *File) Each(yield func(*Row) error) error {
	err := f.each(yield)
	if f.Others > 0 {
		f.note("left out %d rows that are no reads; trace.ops: all takes them too", f.Others)
	}
	if f.capped > 0 {
		f.note("%d sizes of more than 4 GiB count as 4 GiB", f.capped)
	}
	return err
}

// Passed is how many of the file's bytes have been read.
func (f *File) Passed() int64 { return f.stream.Passed() }

// Close closes the file.
func (f *File) Close() { f.stream.Close() }

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

func (f *File) doubt(format string, args ...any) {
	f.Doubts = append(f.Doubts, fmt.Sprintf(format, args...))
}

func (f *File) refuse(line int, cause, remedy string) error {
	return &problem.Error{File: f.Path, Line: line, Cause: cause, Remedy: remedy}
}

// NoRequests is the refusal of a trace that has none.
func NoRequests(path string) error {
	return &problem.Error{File: path, Cause: "the trace has no requests", Remedy: "give rows of time,consumer,name, or a name on each line"}
}
