package tracefile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// mostRepeats bounds a count, so that a wrong column is refused rather than replayed for days.
const mostRepeats = 1_000_000

// parser turns fields into rows.
type parser struct {
	*layout
	file  *File
	clock clock
	row   Row
}

// newParser applies the options to a layout, and describes the file by the outcome.
func (f *File) newParser(l *layout) (*parser, error) {
	if err := f.chooseColumns(l); err != nil {
		return nil, err
	}
	p := &parser{layout: l, file: f}
	f.Format, f.Columns, f.Timed = l.format, l.describe(), l.at[timeRole] >= 0
	if times := l.column(l.at[timeRole]); len(times) > 0 {
		var note string
		if p.clock, note = newClock(times[max(slices.IndexFunc(times, isTime), 0)], l.timeUnit()); note != "" && !l.log {
			f.note("%s", note)
		}
		f.Dated = p.clock.dated
	}
	return p, nil
}

// parse fills in p.row, and reports whether it is a request.
func (p *parser) parse(fields []string) (wanted bool, fault *problem.Error) {
	switch {
	case len(fields) == 0 && p.log:
		return false, &problem.Error{Cause: "it lacks the format's fields"}
	case len(fields) == 0:
		return false, nil
	case len(fields) > p.width && !p.ragged:
		return false, &problem.Error{Cause: fmt.Sprintf("the row has %d fields, not %d", len(fields), p.width), Remedy: `put a field that holds the separator in "quotes"`}
	}
	var of [roles]string
	for r, place := range p.at {
		if place >= 0 && place < len(fields) {
			of[r] = fields[place]
		}
	}
	for _, r := range [...]role{timeRole, consumerRole, nameRole, opRole} {
		if p.at[r] >= 0 && of[r] == "" {
			return false, &problem.Error{Cause: "the row has no " + Roles[r], Remedy: "complete it or remove it"}
		}
	}
	row := &p.row
	row.Name = of[nameRole]
	if id, ok := digits(row.Name); ok && (row.Name[0] != '0' || row.Name == "0") {
		row.Name, row.ID = "", id
	}
	if row.Consumer, row.Count = of[consumerRole], 1; p.at[timeRole] >= 0 {
		if row.At, fault = p.clock.read(of[timeRole]); fault != nil {
			return false, fault
		}
	}
	size, ok := p.size(of[sizeRole])
	if !ok {
		return false, &problem.Error{Cause: fmt.Sprintf("the size %.40q is no number of bytes", of[sizeRole]), Remedy: "mend it, or set trace.columns.size to none"}
	}
	if size > math.MaxUint32 {
		p.file.capped++
	}
	// "Not modified" sends no content, but it is a request for all of it.
	if row.Size = uint32(min(size, math.MaxUint32)); of[statusRole] == "304" {
		row.Size = 0
	}
	if of[countRole] != "" {
		n, ok := digits(of[countRole])
		if !ok || n > mostRepeats {
			return false, &problem.Error{Cause: fmt.Sprintf("the count %.40q is no whole number up to %d", of[countRole], mostRepeats), Remedy: "mend it, or set trace.columns.count to none"}
		}
		row.Count = int(n)
	}
	if p.at[opRole] >= 0 && !p.file.opts.AllOps && p.ops.of(of[opRole]) != readOp {
		p.file.Others++
		return false, nil
	}
	return row.Count > 0, nil
}

var grouped = textfile.Pattern(`^[1-9]\d{0,2}([.,]\d{3})+$`)

// size gives 0 for one that is not known.
func (l *layout) size(text string) (bytes uint64, ok bool) {
	if n, ok := digits(text); ok {
		return min(n, 1<<33) * l.sizeUnit, true
	}
	if text == "" || text == "-" || text == "-1" {
		return 0, true
	}
	if l.thousands != "" && grouped().MatchString(text) {
		if n, ok := digits(strings.ReplaceAll(text, l.thousands, "")); ok {
			return n, true
		}
	}
	if v, err := unit.Number(text); err == nil {
		return uint64(min(math.Ceil(max(v, 0)*float64(l.sizeUnit)), 1<<33)), v >= 0
	}
	n, err := unit.Bytes(text)
	return uint64(n), err == nil && n >= 0
}

func (p *parser) deliver(line int, yield func(*Row) error) error {
	row := &p.row
	if row.Line = line; !p.ranges {
		return yield(row)
	}
	first, blocks := row.ID, uint64(row.Count)
	if row.Name != "" {
		first, _ = digits(row.Name)
	}
	for i := range blocks {
		row.Name, row.ID, row.Count = "", first+i, 1
		if err := yield(row); err != nil {
			return err
		}
	}
	return nil
}
