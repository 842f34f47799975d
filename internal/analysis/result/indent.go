package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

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
