package tracefile

import (
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// Recognise reports whether a file is surely a trace, and so no edge list.
// Other is asked first whether a text's start is of another known kind.
func Recognise(path string, other func(head string) bool) bool {
	stream, err := textfile.Open(path)
	if err != nil {
		return false
	}
	defer stream.Close()
	if _, isBinary := findRecords(stream.Head, ""); isBinary || isParquet(stream.Head) {
		return true
	}
	f := &File{Path: path, stream: stream}
	_, sample, comments, err := f.readHead()
	if err != nil {
		return false
	}
	var head strings.Builder
	for _, l := range sample {
		head.WriteString(l.text + "\n")
	}
	if other(head.String()) {
		return false
	}
	switch l := f.findLayout(sample, comments); {
	case l.format == "list":
		return len(l.rows) > 1 && l.share(0, func(name string) bool { return strings.ContainsAny(name, textfile.Separators) }) < 0.1
	case l.format == "webcachesim":
		// An edge list may have one weight for all its links.
		_, proven := l.givesSizes()
		return proven && len(slices.Compact(l.column(2))) > 1
	case l.guessed && l.hasOps(): // but a node may be called s
		return slices.ContainsFunc(l.rows[0], func(v string) bool { return strings.HasPrefix(v, "0x") || len(v) > 2 && byWord(v) != unknownOp })
	case l.guessed:
		return l.at[nameRole] >= 0 && (l.share(0, isUnixTime) == 1 || l.share(0, func(t string) bool { return strings.Contains(t, ".") }) > 0.5)
	default:
		ends := func(heading string) bool { return slices.Contains(linkEnds, textfile.Word(heading)) }
		return l.log || (l.at[timeRole] >= 0 || slices.Contains(headings[nameRole], l.word(l.at[nameRole]))) && !slices.ContainsFunc(l.headings, ends)
	}
}

var linkEnds = strings.Fields("from source src node1 nodea u a")
