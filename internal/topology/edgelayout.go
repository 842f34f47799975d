package topology

import (
	"iter"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/lazy"
	"github.com/ndnlab/ndnlab/internal/textfile"
)

// layout is how an edge list is written.
type layout struct {
	separator byte
	header    int // its line, or 0
	headings  []string
	from, to  int // columns
}

var (
	fromHeadings = strings.Fields("from source src node1 nodea fromnode fromnodeid sourcenode srcnode sourceid router1 routera start origin 起点 源节点")
	toHeadings   = strings.Fields("to target dst dest destination node2 nodeb tonode tonodeid targetnode dstnode destinationnode targetid router2 routerb end 终点 目标节点")
	yamlKey      = lazy.Regexp(`^\s*(- )?["']?[\w.-]+["']?:(\s|$)|^\s*[{<]|^---`)
)

// edgeLines yields the lines that may be links.
func edgeLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		n := 0
		for line := range strings.Lines(text) {
			n++
			comment := strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
			if !comment && !textfile.IsFiller(line) && !yield(n, strings.TrimRight(line, "\n")) {
				return
			}
		}
	}
}

func (l layout) split(line string) []string {
	switch {
	case l.separator != ' ':
		return textfile.Split(nil, line, l.separator)
	case strings.Contains(line, `"`):
		return textfile.Split(nil, line, ' ')
	}
	return slices.DeleteFunc(fields(uncomment(line, "#"), 2), func(f string) bool { return f == "--" || f == "->" || f == "<->" })
}

func isEdgeList(text string) bool {
	_, ok := findLayout(text)
	return ok
}

// findLayout tries each separator on the first lines. One that shows a header
// wins, and otherwise the one that makes most of them links.
func findLayout(text string) (best layout, ok bool) {
	const sampled, longest = 50, 4096
	var numbers []int
	var lines []string
	for n, line := range edgeLines(text) {
		if numbers, lines = append(numbers, n), append(lines, line[:min(len(line), longest)]); len(lines) == sampled {
			break
		}
	}
	most := 0
	for _, separator := range []byte(textfile.Separators) {
		l, links, others := layout{separator: separator, to: 1}, 0, 0
		for i, line := range lines {
			row := l.split(line)
			if links <= 3 && l.takeHeader(row, links == 0) {
				l.header = numbers[i]
				return l, true
			}
			if looksLikeLink(row) {
				links++
			} else if len(row) != 1 || !isNumber(row[0]) {
				others++
			}
		}
		if links > most && links > others {
			best, most = l, links
		}
	}
	yaml := 0
	for _, line := range lines {
		if yamlKey().MatchString(line) {
			yaml++
		}
	}
	return best, most > 0 && yaml*4 < len(lines)
}

// takeHeader knows a header by the names of the ends' columns or, ahead of any link, of the third.
func (l *layout) takeHeader(row []string, first bool) bool {
	among := func(words []string) int {
		return slices.IndexFunc(row, func(heading string) bool { return slices.Contains(words, textfile.Word(heading)) })
	}
	if slices.ContainsFunc(row, func(f string) bool { return looksLikeValue(f) || l.separator == ' ' && strings.HasSuffix(f, ":") }) {
		return false
	}
	from, to := among(fromHeadings), among(toHeadings)
	_, named := settingFor(column(row, 2))
	// Words between spaces may as well be a sentence, and "start end" or "node1 node2" a link.
	plain := len(row) == 2 && !slices.Contains([]string{"from", "source", "src"}, textfile.Word(row[0]))
	switch {
	case from >= 0 && to >= 0 && (l.separator != ' ' || from+to == 1) && (first || len(row) > 2 || !plain) && !(plain && l.separator == ' '):
		l.from, l.to = from, to
	case !named || !first:
		return false
	}
	for _, heading := range row {
		if last := len(l.headings) - 1; l.separator == ' ' && last >= 0 && strings.ContainsAny(heading[:min(1, len(heading))], "([") {
			l.headings[last] += heading
		} else {
			l.headings = append(l.headings, heading)
		}
	}
	return true
}

func looksLikeLink(row []string) bool {
	if len(row) < 2 || row[0] == "" || row[1] == "" {
		return false
	}
	third := column(row, 2)
	return isBlank(third) || looksLikeValue(third) || third[0] == '{' || strings.Contains(third, "=")
}

func looksLikeValue(text string) bool {
	text = strings.TrimLeft(text, "+-.")
	return text != "" && '0' <= text[0] && text[0] <= '9'
}
