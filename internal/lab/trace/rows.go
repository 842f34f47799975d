package trace

import (
	"bufio"
	"errors"
	"fmt"
	"iter"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

const maxLine = 64 << 10

// source is a trace file whose layout is known.
type source struct {
	path     string
	opts     Options
	file     *textfile.File
	encoding []string // notes
	layout   layout
	clock    clock // before the first row
}

type row struct {
	line           int
	at             time.Duration
	consumer, name string
}

func noRequests(path string) error {
	return &problem.Error{File: path, Cause: "the trace has no requests", Remedy: "give rows of time,consumer,name, or a name on each line"}
}

func inspect(path string, opts Options) (s source, notes []string, err error) {
	const sampled = 50
	s = source{path: path, opts: opts}
	if s.file, s.encoding, err = textfile.Inspect(path); err != nil {
		return s, nil, err
	}
	var sample []line
	for l, err := range s.lines() {
		if err != nil {
			return s, nil, err
		}
		if sample = append(sample, l); len(sample) == sampled {
			break
		}
	}
	if sample == nil {
		return s, nil, noRequests(path)
	}
	if s.layout, notes, err = findLayout(path, sample); err != nil || s.layout.time < 0 {
		return s, notes, err
	}
	s.clock = clock{unit: s.layout.unit, speed: opts.Speed}
	for _, l := range sample {
		if fields := textfile.Split(nil, l.text, s.layout.separator); l.number >= s.layout.start && len(fields) > s.layout.time {
			return s, append(notes, s.clock.set(s.timeOf(fields))...), nil
		}
	}
	return s, notes, nil
}

// lines yields those that hold something.
func (s *source) lines() iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		text, err := s.file.Open()
		if err != nil {
			yield(line{}, err)
			return
		}
		defer text.Close()
		scanner, number := bufio.NewScanner(text), 1
		scanner.Buffer(make([]byte, maxLine), maxLine)
		for ; scanner.Scan(); number++ {
			if l := scanner.Text(); !textfile.IsFiller(l) && !yield(line{number, l}, nil) {
				return
			}
		}
		if err := scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(line{}, &problem.Error{File: s.path, Line: number, Cause: fmt.Sprintf("the line is longer than the limit of %d KiB", maxLine>>10), Remedy: "put each request on a line of its own"})
		} else if err != nil {
			yield(line{}, &problem.Error{File: s.path, Line: number, Cause: "cannot read the file: " + err.Error()})
		}
	}
}

// rows ends after its first error.
func (s *source) rows() iter.Seq2[row, error] {
	return func(yield func(row, error) bool) {
		clock := s.clock
		var fields []string
		for l, err := range s.lines() {
			if err != nil {
				yield(row{}, err)
				return
			}
			// Files that were joined repeat their header.
			if l.number < s.layout.start || s.layout.width > 1 && l.text == s.layout.header {
				continue
			}
			if s.layout.separator != 0 {
				fields = textfile.Split(fields, l.text, s.layout.separator)
			} else if fields = textfile.Split(fields, l.text, '\n'); len(fields) == 0 {
				continue
			}
			r, fault := s.parse(fields, &clock)
			if r.line = l.number; fault != nil {
				fault.File, fault.Line = s.path, l.number
				yield(r, fault)
				return
			}
			if !yield(r, nil) {
				return
			}
		}
	}
}

func (s *source) parse(fields []string, clock *clock) (r row, fault *problem.Error) {
	l := &s.layout
	if len(fields) > l.width {
		return r, &problem.Error{Cause: fmt.Sprintf("the row has %d fields, not %d", len(fields), l.width), Remedy: `put a field that holds the separator in "quotes"`}
	}
	for i, column := range [...]int{l.time, l.consumer, l.name} {
		if column >= len(fields) || column >= 0 && fields[column] == "" {
			return r, &problem.Error{Cause: "the row has no " + [...]string{"time", "consumer", "name"}[i], Remedy: "complete it or remove it"}
		}
	}
	if r.name = fields[l.name]; l.consumer >= 0 {
		r.consumer = fields[l.consumer]
	}
	if l.time >= 0 {
		r.at, fault = clock.read(s.timeOf(fields))
	}
	return r, fault
}

func (s *source) timeOf(fields []string) string {
	return strings.TrimPrefix(textfile.DecimalComma(fields[s.layout.time]), "'")
}
