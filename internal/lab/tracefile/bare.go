package tracefile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// fromRows finds the layout of rows that have no header, or none with a known heading.
func (f *File) fromRows(sample []line) *layout {
	var untimed *layout
	for _, separator := range []byte(textfile.Separators) {
		timed, first, widths := 0, 0, map[int]int{}
		l := newLayout("table", 0, splitAt(separator))
		for i, candidate := range sample {
			row := l.split(nil, candidate.text)
			if widths[len(row)]++; len(row) > 1 && isTime(row[0]) {
				if timed++; timed == 1 {
					first, l.width = i, len(row)
				}
			}
		}
		if l.guessed = true; 2*timed >= len(sample) {
			if first > titles {
				first = 0
			}
			f.startAt(l, sample, first)
			return f.guessTimed(l, separator, sample[first:])
		}
		for width, rows := range widths {
			if width > 1 && 2*rows > len(sample) && (untimed == nil || separator != ' ') {
				l.width = width
				if l.take(sample); separator != ' ' || l.isSpacedTable() || len(f.opts.Columns) > 0 || f.opts.Format != "" {
					untimed = l
				}
			}
		}
		// Lines of many words, of whatever number, are some log.
		if separator == ' ' && untimed == nil && 2*(widths[1]+widths[2]+widths[3]+widths[4]+widths[5]) < len(sample) {
			l.width, untimed = slices.Max(slices.Collect(maps.Keys(widths))), l
			l.take(sample)
		}
	}
	if untimed == nil {
		colons := newLayout("table", 0, func(_ []string, line string) []string { return strings.Split(line, "::") }).take(sample)
		if colons.guessed = true; len(colons.column(2)) == len(sample) && colons.share(0, isWhole) == 1 {
			return colons.inDoubt()
		}
		return f.list(sample)
	}
	// A header of unknown words shows by the setting that names one.
	if wanted := f.opts.Columns["name"]; !isWhole(wanted) && slices.ContainsFunc(untimed.rows[0], func(h string) bool { return sameHeading(h, wanted) }) {
		untimed.rows, untimed.firstRow = nil, 0
		f.startAt(untimed, sample, 1)
	}
	return untimed.inDoubt()
}

// startAt takes the line above the first row for a header, if it has as many columns.
func (f *File) startAt(l *layout, sample []line, first int) {
	l.take(sample[first:])
	if first == 0 {
		return
	}
	above := sample[first-1]
	if l.start = above.number + 1; len(l.split(nil, above.text)) == l.width {
		l.header, l.headings = above.text, l.split(nil, above.text)
	}
	if first > 1 || l.headings == nil {
		f.note("ignored the text above line %d", l.firstRow)
	}
}

// isSpacedTable tells columns from names that have spaces in them.
func (l *layout) isSpacedTable() bool {
	if first := l.column(0); l.width == 2 && len(slices.Compact(first)) == 1 {
		return false // the line names the same objects as its second word would
	}
	return l.hasNumbers() || l.hasOps()
}

func (l *layout) hasOps() bool {
	for place := range l.width {
		if l.share(place, func(v string) bool { return byWord(v) != unknownOp }) == 1 {
			return true
		}
	}
	return false
}

func (l *layout) inDoubt() *layout {
	for _, row := range l.rows {
		l.width = max(l.width, len(row))
	}
	l.forget()
	l.ragged = l.headings == nil
	l.doubt, l.doubtLine = fmt.Sprintf("the rows have %d columns, and no header says which is the name", l.width), l.firstRow
	return l
}

// guessTimed knows the layouts whose first column could be a time.
func (f *File) guessTimed(l *layout, separator byte, sample []line) *layout {
	// Routers that are numbered may be in any column of numbers.
	byName := func(v string) bool { return f.isRouter(v) && !isWhole(v) }
	placed := l.width == 3 && (f.opts.Consumers != "" || l.share(1, f.isRouter) == 1 || l.share(1, byName) > 0)
	sized, proven := l.givesSizes()
	spaced := (separator == ' ' || separator == '\t') && l.headings == nil
	switch {
	case placed:
		if sized && (proven || f.opts.Consumers == "spread") && len(f.opts.Columns) == 0 {
			f.doubt("the third column is taken for the name, though it looks like a size; if it is one, set trace.columns to {time: 1, name: 2, size: 3}")
		}
		return l.holds(timeRole, consumerRole, nameRole)
	case l.width == 4 && spaced && l.isARC():
		return arcLayout().take(sample)
	case !l.startsWithTimes(proven):
	case l.width == 2 && !l.hasOps():
		return l.holds(timeRole, nameRole)
	case l.width == 3 && l.share(2, isWhole) < 0.5 && !l.hasOps():
		return l.holds(timeRole, consumerRole, nameRole)
	case sized && spaced && l.share(1, startsLikeTime) > 0.9 && (l.width == 3 || proven && l.share(l.width-1, isUnixTime) == 0):
		known := webcachesimLayout().take(sample)
		known.start, known.guessed = l.start, true
		return known
	case l.width == 3 && sized && proven:
		return l.holds(timeRole, nameRole, sizeRole)
	}
	return l.inDoubt()
}

func (f *File) isRouter(name string) bool { return f.opts.IsRouter != nil && f.opts.IsRouter(name) }

func isUnixTime(text string) bool {
	c, _ := newClock(text, 0)
	return c.dated
}

// startsWithTimes tells times, which may be a little out of order, from a column of ids.
func (l *layout) startsWithTimes(likely bool) bool {
	values, back := l.column(0), 0
	var last uint64
	for _, v := range values {
		n, ok := digits(v)
		if ok && n < last {
			back++
		}
		last = n
	}
	near := func(v string) bool {
		return len(v) == len(values[0]) && v[:min(len(v), 2)] == values[0][:min(len(v), 2)] && isUnixTime(v)
	}
	steps := 5 // for each one back
	switch {
	case likely:
		steps = 2
	case l.width == 2 && l.share(1, isWhole) == 1: // ids and their sizes, perhaps
		steps = 50
	}
	return steps*back < len(values) || l.share(0, near) == 1
}

// givesSizes reports whether the third column could be the size of what the
// second names, and whether a name that comes twice has proven it.
func (l *layout) givesSizes() (could, proven bool) {
	sizes, same, other := map[string]string{}, 0, 0
	for _, row := range l.rows {
		if len(row) < 3 {
			continue
		}
		if size, seen := sizes[row[1]]; seen && size == row[2] {
			same++
		} else if seen {
			other++
		}
		sizes[row[1]] = row[2]
	}
	could = l.share(2, isWhole) > 0.9 && same >= 2*other
	return could, could && same > 0
}

func (l *layout) isARC() bool {
	zero := func(v string) bool { return v == "0" }
	return l.share(0, isWhole) == 1 && l.share(1, isWhole) == 1 && l.share(1, zero) == 0 &&
		(l.share(2, zero) == 1 && l.share(3, zero) == 1 || countsUp(l.column(3)) && (l.share(2, zero) == 1 || !l.startsWithTimes(false)))
}

// idHeading is one such as video_id, or movieId.
var idHeading = textfile.Pattern(`^[A-Za-z][A-Za-z_ ]*([_ ](?i:id|name|key|url|hash)|[a-z](Id|ID|Name|Key|Url|URL))$`)

// list reads a name on each line, below a title or a heading if there is one.
func (f *File) list(sample []line) *layout {
	l := newLayout("list", 1, splitAt('\n')).holds(nameRole).take(sample)
	if len(l.rows) == 0 {
		return l
	}
	spaced := func(row []string) bool { return strings.Contains(row[0], " ") }
	if len(l.rows) > 2 && len(sample) == len(l.rows) && spaced(l.rows[0]) && (len(l.rows) > 3 && !slices.ContainsFunc(l.rows[1:], spaced) || isNameHeading(l.rows[1][0])) {
		l.rows, sample, l.start = l.rows[1:], sample[1:], sample[0].number+1
		f.note("ignored the text above line %d", sample[0].number)
	}
	first, names := cmp.Or(strings.TrimRight(l.rows[0][0], ",;"), l.rows[0][0]), l.column(0)[1:]
	numbers := !slices.ContainsFunc(names, func(v string) bool { return v != "*" && !startsLikeTime(v) })
	word := !strings.ContainsFunc(first, func(r rune) bool { return !unicode.IsLetter(r) && r != '_' })
	likely := len(names) > 0 && !slices.Contains(names, first) && (idHeading().MatchString(first) || numbers && word && len(names) > 1)
	wanted := f.opts.Columns["name"]
	if isNameHeading(first) || likely || !isWhole(wanted) && sameHeading(first, wanted) {
		if l.headings, l.rows, l.start = []string{first}, l.rows[1:], sample[0].number+1; likely && !isNameHeading(first) {
			f.note("took %.40q for a heading, and not for a request", first)
		}
	}
	l.markers = numbers || f.opts.Format == "lirs"
	return l
}

// isNameHeading does not take /id or a.key, which are names, for one.
func isNameHeading(text string) bool {
	word := textfile.Word(text)
	return slices.Contains(headings[nameRole], word) && strings.EqualFold(strings.NewReplacer("_", "", " ", "").Replace(text), word)
}
