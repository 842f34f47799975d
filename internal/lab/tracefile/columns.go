package tracefile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// chooseColumns applies trace.columns, and drops the roles that a column's values do not bear out.
func (f *File) chooseColumns(l *layout) error {
	found, chosen := l.at, [roles]bool{}
	for r, name := range Roles {
		wanted, ok := f.opts.Columns[name]
		if chosen[r] = ok; !ok {
			continue
		}
		if l.at[r] = l.find(wanted); l.at[r] < 0 && (wanted != "none" || role(r) == nameRole) {
			return f.refuse(l.firstRow, fmt.Sprintf("trace.columns.%s is %.40q, and there is no such column", name, wanted), "give a heading, or a place from 1. The first rows are:\n"+l.show())
		}
	}
	// A guess about one column is void once the guess about the name is.
	void := l.guessed && l.at[nameRole] != found[nameRole]
	for r := range roles {
		for other := range roles {
			switch clash := other != r && chosen[other] && l.at[r] >= 0 && l.at[other] == l.at[r]; {
			case clash && chosen[r]:
				return f.refuse(0, fmt.Sprintf("trace.columns gives one column to both %s and %s", Roles[r], Roles[other]), "choose another for one of them")
			case clash, void && !chosen[r]:
				l.at[r] = -1
			}
		}
	}
	if l.at[nameRole] < 0 {
		return f.refuse(cmp.Or(l.doubtLine, l.firstRow), cmp.Or(l.doubt, "no column is left for the name"), l.advice())
	}
	l.checkSizes(chosen[sizeRole])
	f.checkOps(l, chosen[opRole])
	f.checkConsumers(l, chosen[consumerRole])
	if !chosen[countRole] && !l.log && l.share(l.at[countRole], isWhole) < 0.5 {
		l.at[countRole] = -1
	}
	if !chosen[statusRole] && l.at[sizeRole] < 0 {
		l.at[statusRole] = -1
	}
	var ignored []string
	for _, place := range l.unused() {
		ignored = append(ignored, fmt.Sprintf("%.40q", l.label(place)))
	}
	if ignored != nil && !l.log {
		f.note("ignored the columns %s", strings.Join(ignored[:min(len(ignored), 10)], ", "))
	}
	return nil
}

func sameHeading(heading, wanted string) bool {
	word := textfile.Word(wanted)
	return word != "" && (word == textfile.Word(heading) || word == textfile.Word(withoutBrackets(heading)))
}

// find returns the place of a heading or a number, or -1.
func (l *layout) find(wanted string) int {
	if n, ok := digits(wanted); ok && n >= 1 && n <= uint64(l.width) {
		return int(n) - 1
	}
	if place := slices.Index(l.headings, wanted); place >= 0 {
		return place
	}
	return slices.IndexFunc(l.headings, func(heading string) bool { return sameHeading(heading, wanted) })
}

func (l *layout) checkSizes(chosen bool) {
	_, inUnit := parseHeading(l.heading(l.at[sizeRole]))
	if n, err := unit.Bytes("1" + inUnit); err == nil && n >= 1 && n <= 1<<30 {
		l.sizeUnit = uint64(n)
	}
	// Bytes are whole, so 1.500 is fifteen hundred, unless every size is written with decimals of zero.
	sizes := l.column(l.at[sizeRole])
	zeros := func(text string) bool { return strings.HasSuffix(text, ".000") || strings.HasSuffix(text, ",000") }
	if i := slices.IndexFunc(sizes, grouped().MatchString); i >= 0 && l.sizeUnit == 1 && l.share(l.at[sizeRole], zeros) < 1 {
		l.thousands = sizes[i][len(sizes[i])-4:][:1]
	}
	isSize := func(text string) bool {
		_, ok := l.size(text)
		return ok
	}
	if !chosen && !l.log && len(sizes) > 0 && l.share(l.at[sizeRole], isSize) < 0.5 {
		l.at[sizeRole] = -1
	}
}

func (f *File) checkOps(l *layout, chosen bool) {
	place := l.at[opRole]
	l.ops = newOperations(l.heading(place), chosen || slices.Contains([]string{"lbn", "lba"}, l.word(l.at[nameRole])))
	if place < 0 || l.log || l.share(place, func(v string) bool { return l.ops.of(v) != unknownOp }) > 0.5 {
		return
	}
	if l.at[opRole] = -1; !f.opts.AllOps && (chosen || !slices.Contains([]string{"kind", "type"}, l.word(place))) {
		f.doubt("every row is a request, because the column %.40q does not say which are reads; a heading such as op [read:0, write:1] would", l.label(place))
	}
}

func (f *File) checkConsumers(l *layout, chosen bool) {
	place := l.at[consumerRole]
	word, routers := l.word(place), l.share(place, f.isRouter)
	switch {
	case place < 0:
	case f.opts.Consumers == "spread":
		f.Clients = true
	case f.opts.Consumers == "named" && routers == 0 && !chosen && slices.Contains(hostHeadings, word):
		l.at[consumerRole] = -1
	case f.opts.Consumers == "named", routers == 1 && !l.log, slices.Contains(routerHeadings, word), l.guessed && !chosen,
		l.share(place, func(v string) bool { return f.isRouter(v) && !isWhole(v) }) > 0:
		f.Placed = true
	default:
		f.Clients = true
	}
}

// show prints the first rows as numbered columns.
func (l *layout) show() string {
	const mostRows, mostColumns, mostCells = 4, 16, 28
	places := make([]string, l.width)
	for i := range places {
		places[i] = "(" + strconv.Itoa(i+1) + ")"
	}
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range slices.Concat([][]string{places, l.headings}, l.rows[:min(len(l.rows), mostRows)]) {
		for _, cell := range row[:min(len(row), mostColumns)] {
			fmt.Fprint(w, "\t", table.Cut(table.Clean(cell), mostCells))
		}
		if row != nil {
			fmt.Fprintln(w)
		}
	}
	w.Flush()
	return strings.TrimRight(text.String(), "\n")
}

// advice names a column only where one heading is that of an id: a wrong one would give plausible figures.
func (l *layout) advice() string {
	ids := slices.DeleteFunc(l.unused(), func(place int) bool { return !idHeading().MatchString(l.heading(place)) })
	setting := "trace.columns: {name: N}, with the column's number for N, and time, size, consumer or op likewise if there are such columns"
	if len(ids) == 1 {
		setting = fmt.Sprintf("trace.columns: {name: %s} if that is the one, or --set 'trace.columns.name=%[1]s'", l.heading(ids[0]))
	}
	if l.headings == nil && l.at[timeRole] < 0 && !l.hasNumbers() {
		setting += "; or trace.format: list, if each whole line is a name"
	}
	return "the first rows are\n" + l.show() + "\nAdd " + setting
}
