package syntax

import (
	"fmt"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/lab/topology"
)

// oversize refuses, from its text alone, a file that is past a limit. The
// parser would first need some 400 bytes for each value.
func oversize(file, text string) *problem.Error {
	const remedy = "use a generator, or an edge list under topology.file"
	values := 2*strings.Count(text, ":") + strings.Count(text, ",") + strings.Count(text, "- ") + strings.Count(text, "-\n") +
		strings.Count(text, "[") + 2*strings.Count(text, "?")
	if values > MaxValues {
		return &problem.Error{File: file, Cause: fmt.Sprintf("the file holds more than %d values", MaxValues), Remedy: remedy}
	}
	if values > topology.MaxNodes {
		if l := longList(text, topology.MaxNodes, topology.MaxLinks); l != nil {
			return &problem.Error{File: file, Line: l.line, Cause: fmt.Sprintf("this list has more than the limit of %d entries", l.limit), Remedy: "make it shorter"}
		}
	}
	return nil
}

// scanned is a list, or a map in braces, that has begun and not ended.
type scanned struct {
	line, entries, limit int
	indent               int // of its dashes, or -1 in brackets
}

// longList finds a list of nodes with more than mostNodes entries, or another
// with more than most. It may miss one, which the decoder then refuses.
func longList(text string, mostNodes, most int) *scanned {
	var open []scanned
	number, before := 0, "" // before is the last line that held something
	begin := func(indent int, key string) {
		l := scanned{line: number, limit: most, indent: indent}
		if strings.HasSuffix(strings.TrimSpace(key), "nodes:") {
			l.limit = mostNodes
		}
		open = append(open, l)
	}
	inBrackets := func() bool { return len(open) > 0 && open[len(open)-1].indent < 0 }
	tooLong := func() bool {
		l := &open[len(open)-1]
		l.entries++
		return l.entries > l.limit
	}
	for line := range strings.Lines(text) {
		number++
		rest := strings.TrimSpace(line)
		if rest == "" || rest[0] == '#' {
			continue
		}
		if !inBrackets() {
			indent, dash := strings.Index(line, rest[:1]), rest == "-" || strings.HasPrefix(rest, "- ")
			for n := len(open); n > 0 && (open[n-1].indent > indent || open[n-1].indent == indent && !dash); n-- {
				open = open[:n-1]
			}
			if dash && (len(open) == 0 || open[len(open)-1].indent != indent) {
				begin(indent, before)
			}
			if dash && tooLong() {
				return &open[len(open)-1]
			}
		}
		var quote byte
		for i := 0; i < len(rest) && len(open) <= 2*MaxNesting; i++ {
			switch c, starts := rest[i], i == 0 || strings.IndexByte(" [{,", rest[max(i-1, 0)]) >= 0; {
			case quote != 0:
				if c == quote {
					quote = 0
				}
			case starts && (c == '"' || c == '\''):
				quote = c
			case starts && c == '#':
				i = len(rest)
			case starts && (c == '[' || c == '{'):
				begin(-1, rest[:i])
			case inBrackets() && (c == ']' || c == '}'):
				open = open[:len(open)-1]
			case inBrackets() && c == ',' && tooLong():
				return &open[len(open)-1]
			}
		}
		before = rest
	}
	return nil
}
