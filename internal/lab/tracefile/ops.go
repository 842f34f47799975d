package tracefile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// operation is what a row does.
type operation uint8

const (
	unknownOp operation = iota
	readOp
	otherOp
)

var (
	readWords  = strings.Fields("get gets getlease mget gat gats head read r rs ra l load lookup")
	otherWords = strings.Fields(`set setlease add replace append prepend cas incr decr touch delete del remove insert update
		post put patch options connect trace purge propfind write w ws s store`)
)

func scsiReads(command uint64) bool { return command&0x1f == 8 && command < 0xc0 }

// operations tells reads by their words, by a heading's legend, or as SCSI commands.
type operations struct {
	known map[string]operation
	scsi  bool
}

var legendEntry = textfile.Pattern(`(\w+) ?[:=] ?(\w+)`)

// newOperations takes a legend such as [write:0, read:1] from the heading.
func newOperations(heading string, scsi bool) *operations {
	o := &operations{known: map[string]operation{}, scsi: scsi}
	for _, entry := range legendEntry().FindAllStringSubmatch(heading, -1) {
		if op := byWord(entry[1]); op != unknownOp {
			o.known[entry[2]] = op
		} else if op := byWord(entry[2]); op != unknownOp {
			o.known[entry[1]] = op
		}
	}
	return o
}

// byWord also finds the verb in a word such as REST.GET.OBJECT.
func byWord(text string) operation {
	if parts := strings.Split(text, "."); len(parts) == 3 && len(parts[1]) > 2 && text == strings.ToUpper(text) {
		text = parts[1]
	}
	switch word := textfile.Word(text); {
	case slices.Contains(readWords, word):
		return readOp
	case slices.Contains(otherWords, word):
		return otherOp
	}
	return unknownOp
}

func (o *operations) of(text string) operation {
	op, ok := o.known[text]
	if ok {
		return op
	}
	op = byWord(text)
	if command, err := strconv.ParseUint(strings.TrimPrefix(text, "0x"), 16, 8); err == nil && o.scsi && command >= 8 {
		if op = otherOp; scsiReads(command) {
			op = readOp
		}
	}
	if len(o.known) < 1000 {
		o.known[strings.Clone(text)] = op
	}
	return op
}
