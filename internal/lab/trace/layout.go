package trace

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// layout is how a trace is written.
type layout struct {
	separator            byte // 0 for a list of names
	start                int  // the first line that may be a request
	header               string
	time, consumer, name int // columns, or -1
	width                int
	unit                 time.Duration // that the header gives
}

// The headings of each column, the surest first.
var (
	timeHeadings     = strings.Fields("time timestamp ts t at arrival datetime date seconds 时间")
	consumerHeadings = strings.Fields("consumer node router client clientid user userid receiver 消费者 节点")
	nameHeadings     = strings.Fields("name url uri object objectid objid content contentid contentname item key path file request id 名称 名字")
)

type line struct {
	number int
	text   string
}

// findLayout looks at the first lines that hold something.
func findLayout(path string, lines []line) (l layout, notes []string, err error) {
	const titles = 5
	for i, candidate := range lines[:min(len(lines), titles+1)] {
		for _, separator := range []byte(textfile.Separators) {
			if l, notes, ok := fromHeader(candidate, separator); ok && (l.width > 1 || i == 0 || strings.Contains(lines[i-1].text, " ")) {
				if i > 0 {
					notes = append(notes, "ignored the text above the header")
				}
				return l, notes, nil
			}
		}
	}
	l, first := fromRows(lines)
	switch {
	case l.width > 3, l.separator != 0 && l.time < 0:
		return l, nil, &problem.Error{
			File: path, Line: lines[first].number, Cause: fmt.Sprintf("the rows have %d columns, and no header says which is the name", l.width),
			Remedy: "put a header such as time,consumer,name above them, or just name above a list of names",
		}
	case first > 0 && lacksName(lines[first-1].text, l):
		return l, nil, &problem.Error{File: path, Line: lines[first-1].number, Cause: "no heading says which column holds the names", Remedy: "call that column name"}
	case first > titles:
		first = 0
	case first > 0:
		notes = append(notes, fmt.Sprintf("ignored the text above line %d", lines[first].number))
	}
	l.start = lines[first].number
	return l, notes, nil
}

// lacksName knows a header whose last column is something else than the name, which fromRows takes it for.
func lacksName(header string, l layout) bool {
	headings := textfile.Split(nil, header, l.separator)
	return l.width > 1 && len(headings) == l.width && slices.Contains(consumerHeadings, textfile.Word(headings[l.name]))
}

func fromHeader(header line, separator byte) (l layout, notes []string, ok bool) {
	text := header.text
	if separator == ' ' {
		text = strings.ReplaceAll(text, " (", "(")
	}
	headings := textfile.Split(nil, text, separator)
	words := make([]string, len(headings))
	l = layout{separator: separator, start: header.number + 1, header: header.text, width: len(headings)}
	for i, heading := range headings {
		words[i] = textfile.Word(heading)
		for _, stem := range []string{"timestamp", "time"} {
			if suffix, ok := strings.CutPrefix(words[i], stem); ok && unit.TimeUnit(suffix) != 0 {
				words[i], l.unit = stem, unit.TimeUnit(suffix)
			}
		}
	}
	find := func(known []string) int {
		for _, word := range known {
			if i := slices.Index(words, word); i >= 0 {
				return i
			}
		}
		return -1
	}
	l.time, l.consumer, l.name = find(timeHeadings), find(consumerHeadings), find(nameHeadings)
	var ignored []string
	for i, heading := range headings {
		if i != l.time && i != l.consumer && i != l.name {
			ignored = append(ignored, fmt.Sprintf("%.40q", heading))
		}
	}
	// A row of data, a title or a name may hold one such word too.
	sentence := separator == ' ' && l.width > 1 && (l.time < 0 || len(ignored) > 2)
	if l.name < 0 || sentence || slices.ContainsFunc(headings, startsLikeTime) || l.width == 1 && !strings.EqualFold(strings.ReplaceAll(headings[0], "_", ""), words[0]) {
		return l, nil, false
	}
	if l.width == 1 && strings.TrimSpace(strings.ReplaceAll(header.text, `"`, "")) == headings[0] {
		l.separator = 0
	}
	if ignored != nil {
		notes = []string{"ignored the columns " + strings.Join(ignored[:min(len(ignored), 10)], ", ")}
	}
	return l, notes, true
}

// fromRows takes rows without a header as time, consumer and name, or time and
// name, or names. It also returns the first line that fits.
func fromRows(lines []line) (l layout, first int) {
	var untimed layout
	for _, separator := range []byte(textfile.Separators) {
		timed, widths := 0, map[int]int{}
		l = layout{separator: separator}
		for i, candidate := range lines {
			row := textfile.Split(nil, candidate.text, separator)
			if widths[len(row)]++; len(row) > 1 && isTime(row[0]) {
				if timed++; timed == 1 {
					first, l.width = i, len(row)
				}
			}
		}
		if 2*timed >= len(lines) {
			if l.name, l.consumer = l.width-1, 1; l.width == 2 {
				l.consumer = -1
			}
			return l, first
		}
		for width, rows := range widths {
			if width > 1 && separator != ' ' && 2*rows > len(lines) {
				untimed = layout{separator: separator, time: -1, width: width}
			}
		}
	}
	if untimed.separator != 0 {
		return untimed, 0
	}
	spaced := func(l line) bool { return strings.Contains(strings.TrimSpace(l.text), " ") }
	if first = 0; len(lines) > 3 && spaced(lines[0]) && !slices.ContainsFunc(lines[1:], spaced) {
		first = 1
	}
	return layout{time: -1, consumer: -1, width: 1}, first
}
