package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/folder"
)

// Save writes result.json into a folder, and before it the whole form of a packed result.
func (r *Result) Save(dir string) error {
	if !r.Packed {
		return folder.Write(filepath.Join(dir, File), r.WriteJSON)
	}
	if err := folder.Write(filepath.Join(dir, WholeFile), folder.Gzip(r.WriteJSON)); err != nil {
		return err
	}
	lean := *r
	lean.Runs = slices.Clone(r.Runs)
	for i := range lean.Runs {
		run := &lean.Runs[i]
		run.Timeline, run.Nodes, run.Links, run.Catalogs = nil, nil, nil, slices.Clone(run.Catalogs)
		for j := range run.Catalogs {
			run.Catalogs[j].Objects = nil
		}
	}
	return folder.Write(filepath.Join(dir, File), lean.encode)
}

// WriteJSON writes the whole result.
func (r *Result) WriteJSON(w io.Writer) error {
	whole := *r
	whole.Packed = false
	return whole.encode(w)
}

// encode writes the long lists a piece at a time, since package json would hold all their text at once.
func (r *Result) encode(w io.Writer) error {
	out := &indenter{out: bufio.NewWriter(w)}
	frame := *r
	frame.Runs = r.Runs[:0]
	err := out.frame(&frame, list{"runs", len(r.Runs), func(i int) error {
		run := &r.Runs[i]
		frame := *run
		frame.Nodes, frame.Links = run.Nodes[:0], run.Links[:0]
		return out.frame(&frame,
			list{"nodes", len(run.Nodes), func(i int) error { return out.frame(&run.Nodes[i]) }},
			list{"links", len(run.Links), func(i int) error { return out.frame(&run.Links[i]) }})
	}})
	if err != nil {
		return err
	}
	_ = out.out.WriteByte('\n') // Flush reports it
	return out.out.Flush()
}

// list is a field that was emptied, and the way to write its items.
type list struct {
	field string
	items int
	write func(item int) error
}

// frame writes a value, with the items of its emptied lists put back.
func (in *indenter) frame(value any, lists ...list) error {
	var compact bytes.Buffer
	enc := json.NewEncoder(&compact)
	enc.SetEscapeHTML(false)
	if err := enc.Encode(value); err != nil {
		return err
	}
	rest := bytes.TrimSuffix(compact.Bytes(), []byte{'\n'})
	for _, l := range lists {
		if l.items == 0 {
			continue
		}
		// Quotes within a string are escaped, so only a field can look like this.
		empty := `"` + l.field + `":[]`
		closing := bytes.LastIndex(rest, []byte(empty)) + len(empty) - 1
		in.write(rest[:closing])
		for i := range l.items {
			if i > 0 {
				in.write([]byte{','})
			}
			if err := l.write(i); err != nil {
				return err
			}
		}
		rest = rest[closing:]
	}
	in.write(rest)
	return nil
}

// What is nested deeper than this stays on one line: a router, a link, a row of
// the timeline. A line for every number would double the file.
const indentedLevels = 4

// indenter lays out compact JSON.
type indenter struct {
	out             *bufio.Writer
	depth           int
	last            byte
	quoted, escaped bool
}

// write leaves errors to the last Flush.
func (in *indenter) write(compact []byte) {
	for _, c := range compact {
		if in.quoted {
			in.quoted, in.escaped = in.escaped || c != '"', !in.escaped && c == '\\'
		} else {
			in.before(c)
		}
		in.last = c
		_ = in.out.WriteByte(c)
	}
}

// before writes the white space that goes before c, which is outside any string.
func (in *indenter) before(c byte) {
	opened, closing := in.last == '{' || in.last == '[', c == '}' || c == ']'
	broken := in.depth <= indentedLevels
	if closing {
		in.depth--
	}
	switch {
	case broken && (opened != closing || in.last == ','):
		fmt.Fprint(in.out, "\n", strings.Repeat("  ", in.depth))
	case broken && in.last == ':':
		fmt.Fprint(in.out, " ")
	}
	if c == '{' || c == '[' {
		in.depth++
	}
	in.quoted = c == '"'
}
