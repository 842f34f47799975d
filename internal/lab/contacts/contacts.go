// Package contacts reads a contact plan: a table of when links exist and nodes move.
package contacts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/internal/lab/topology"
)

const maxBytes = 32 << 20

// headings are the words for each key, the key first. Package topology has those of a link's settings.
var headings = []string{
	"start at time begin starttime", "end stop until endtime", "from source src node1 a", "to target destination dest dst node2 b",
	"move", "gap", "down",
}

// column is a key, and the unit of its bare numbers. One that is not read has no key.
type column struct{ key, unit string }

// Read returns a map for each row, from keys to values that know their line.
func Read(path string, most int) (rows []*syntax.Value, notes []string, err error) {
	text, notes, err := textfile.Read(path, maxBytes)
	if err != nil {
		return nil, nil, err
	}
	t := table{at: &syntax.Value{From: &syntax.Source{Name: path}}, notes: notes}
	for line := range strings.Lines(text) {
		t.at = &syntax.Value{From: t.at.From, Line: t.at.Line + 1}
		switch line = strings.TrimSpace(line); {
		case t.columns == nil:
			err = t.seekHeader(line)
		case textfile.IsFiller(line):
		case len(t.rows) == most:
			err = t.refuse(fmt.Sprintf("there are more than %d rows", most), "use fewer")
		default:
			err = t.addRow(line)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	switch {
	case t.columns == nil:
		return nil, nil, &problem.Error{File: path, Line: 1, Cause: "no line names the columns", Remedy: headerRemedy}
	case t.rows == nil:
		return nil, nil, t.refuse("there is no row", "add a contact, such as 10,25,r1,r2")
	}
	return t.rows, t.notes, nil
}

const headerRemedy = "begin with start,end,from,to for contacts, or start,move,to for moves"

type table struct {
	at        *syntax.Value // the present line
	titled    bool
	separator byte
	header    []string
	columns   []column
	rows      []*syntax.Value
	notes     []string
}

func (t *table) refuse(cause, remedy string) error {
	return &problem.Error{File: t.at.From.Name, Line: int(t.at.Line), Cause: cause, Remedy: remedy}
}

// seekHeader takes a line for the header if it names a time and a node. One title may come before.
func (t *table) seekHeader(line string) error {
	for _, separator := range []byte(textfile.Separators) {
		header := textfile.Split(nil, strings.TrimLeft(line, "# "), separator)
		columns := make([]column, len(header))
		for i, heading := range header {
			columns[i] = columnOf(heading)
		}
		if has := func(key string) bool { return indexOf(columns, key) >= 0 }; !has("start") || !has("to") || !has("from") && !has("move") {
			continue
		}
		for i, c := range columns {
			if c.key == "" && header[i] != "" {
				t.notes = append(t.notes, fmt.Sprintf("%s: the column %s is not read", t.at.From.Name, syntax.Quote(header[i])))
			} else if first := indexOf(columns, c.key); c.key != "" && first < i {
				return t.refuse(fmt.Sprintf("the columns %s and %s both give %s", syntax.Quote(header[first]), syntax.Quote(header[i]), c.key), "keep one")
			}
		}
		t.separator, t.header, t.columns = separator, header, columns
		return nil
	}
	if !textfile.IsFiller(line) && t.titled {
		return t.refuse("this line does not name the columns, nor does one before it", headerRemedy)
	}
	t.titled = t.titled || !textfile.IsFiller(line)
	return nil
}

func indexOf(columns []column, key string) int {
	return slices.IndexFunc(columns, func(c column) bool { return c.key == key })
}

// columnOf reads a heading such as Start, delay_ms or "bandwidth (Mbps)".
func columnOf(heading string) column {
	if heading = strings.TrimSpace(heading); strings.HasPrefix(strings.ToLower(heading), "owlt") { // one-way light time
		heading = "delay" + heading[len("owlt"):]
	}
	if key, suffix := topology.LinkSetting(heading); key != "" {
		return column{key, suffix}
	}
	name, suffix := heading, ""
	if i := strings.IndexAny(heading, "([（/"); i > 0 {
		name, suffix = heading[:i], strings.Trim(heading[i:], "([（/）]) ")
	}
	if key, own := topology.LinkSetting(name); key != "" { // a wrong unit is refused with its first number
		return column{key, cmp.Or(suffix, own)}
	}
	word := textfile.Word(name)
	for _, words := range headings {
		key, _, _ := strings.Cut(words, " ")
		isTime := key == "start" || key == "end" || key == "gap"
		for known := range strings.FieldsSeq(words) {
			switch rest, ok := strings.CutPrefix(word, known); {
			case ok && isTime && (rest == "" || unit.TimeUnit(rest) > 0):
				return column{key, cmp.Or(suffix, rest, "s")}
			case ok && rest == "":
				return column{key: key}
			}
		}
	}
	return column{}
}

func (t *table) addRow(line string) error {
	cells := textfile.Split(nil, line, t.separator)
	if slices.Equal(cells, t.header) { // two files, joined
		return nil
	}
	if len(cells) > len(t.columns) {
		return t.refuse(fmt.Sprintf("the row has %d cells and the header %d", len(cells), len(t.columns)), `"quote" a cell that holds the separator`)
	}
	row := t.at.NewMap()
	for i, cell := range cells {
		c := t.columns[i]
		if c.key == "" || cell == "" {
			continue
		}
		if c.key != "from" && c.key != "to" && c.key != "move" {
			if t.separator != ',' {
				cell = textfile.DecimalComma(cell)
			}
			if _, err := unit.Number(cell); err == nil && c.key != "down" && c.key != "queue" {
				cell += c.unit
			}
		}
		if word, isBit := map[string]string{"0": "false", "1": "true"}[cell]; isBit && c.key == "down" {
			cell = word
		}
		row.Add(c.key, t.at.NewScalar(cell))
	}
	t.rows = append(t.rows, row)
	return nil
}
