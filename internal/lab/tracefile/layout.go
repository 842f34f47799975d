package tracefile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// role is what a column holds.
type role int

const (
	nameRole role = iota
	timeRole
	sizeRole
	consumerRole
	opRole
	countRole
	statusRole
	roles
)

// Roles names what columns can hold.
var Roles = [roles]string{"name", "time", "size", "consumer", "op", "count", "status"}

// layout is how a trace is written.
type layout struct {
	format string
	// split returns no fields for a line that is not of the format.
	split    func(fields []string, line string) []string
	start    int // the first line that may be a request
	header   string
	headings []string
	at       [roles]int // places from 0, or -1
	width    int
	rows     [][]string // the first
	firstRow int        // its line

	log     bool // a program wrote it, so a few bad lines are skipped
	markers bool // a line of * is no request
	ranges  bool // a count stands for that many blocks, from the name on
	ragged  bool // rows may have more columns than the first do
	guessed bool // only the columns' values say what they hold
	// doubt is why no column is taken for the name.
	doubt     string
	doubtLine int

	sizeUnit uint64
	// thousands is what may divide the digits of a size.
	thousands string
	ops       *operations
}

func newLayout(format string, width int, split func([]string, string) []string) *layout {
	l := &layout{format: format, width: width, split: split, sizeUnit: 1}
	l.forget()
	return l
}

func (l *layout) forget() {
	for r := range l.at {
		l.at[r] = -1
	}
}

// holds gives the first columns their roles.
func (l *layout) holds(order ...role) *layout {
	for place, r := range order {
		if r < roles {
			l.at[r] = place
		}
	}
	return l
}

func splitAt(separator byte) func([]string, string) []string {
	return func(fields []string, line string) []string { return textfile.Split(fields, line, separator) }
}

// take makes these lines the first rows.
func (l *layout) take(sample []line) *layout {
	for _, candidate := range sample {
		if fields := l.split(nil, candidate.text); len(fields) > 0 && (l.width == 1 || candidate.text != l.header) {
			l.rows, l.firstRow = append(l.rows, fields), cmp.Or(l.firstRow, candidate.number)
		}
	}
	return l
}

// column returns the values that the first rows have at a place.
func (l *layout) column(place int) (values []string) {
	for _, row := range l.rows {
		if place >= 0 && place < len(row) && row[place] != "" {
			values = append(values, row[place])
		}
	}
	return values
}

// share is how many of a column's values pass a test, from 0 to 1.
func (l *layout) share(place int, test func(string) bool) float64 {
	values, passed := l.column(place), 0
	for _, v := range values {
		if test(v) {
			passed++
		}
	}
	return float64(passed) / float64(max(len(values), 1))
}

func (l *layout) heading(place int) string {
	if place >= 0 && place < len(l.headings) {
		return l.headings[place]
	}
	return ""
}

// label is what trace.columns would call a column.
func (l *layout) label(place int) string {
	return cmp.Or(withoutBrackets(l.heading(place)), strconv.Itoa(place+1))
}

func (l *layout) describe() map[string]string {
	columns := map[string]string{}
	for r, place := range l.at {
		if place >= 0 {
			columns[Roles[r]] = l.label(place)
		}
	}
	return columns
}

// unused lists the places that have no role.
func (l *layout) unused() (places []int) {
	for place := range l.width {
		if !slices.Contains(l.at[:], place) {
			places = append(places, place)
		}
	}
	return places
}

// findLayout looks at the first lines that hold something, and at the comments above them.
func (f *File) findLayout(sample, comments []line) *layout {
	if l := findLog(sample, f.opts.Format); l != nil {
		return l
	}
	if f.opts.Format == "list" || f.opts.Format == "lirs" || isNameHeading(strings.Trim(sample[0].text, `" `)) && !strings.Contains(strings.TrimSpace(sample[0].text), " ") {
		return f.list(sample)
	}
	if l := f.findHeader(sample, comments); l != nil {
		return l
	}
	return f.fromRows(sample)
}
