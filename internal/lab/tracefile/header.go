package tracefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// headings has the words for each role, the surest first.
var headings = [roles][]string{
	nameRole: strings.Fields(`name url uri object objectid objid content contentid contentname item key path file request id 名称 名字
		obj itemid keyid cachekey objectkey objectname anonymizedkey fileid filename hashedhostpathquery hashedpathquery requesturi csuristem
		lbn lba blocknumber blockid block`),
	timeRole:     strings.Fields("time timestamp ts t at arrival datetime date seconds 时间 optime relativeunix unixtime epoch clocktime arrivaltime timelocal"),
	sizeRole:     strings.Fields("size objectsize objsize responsesize valuesize filesize contentlength bytes bytessent bodybytessent scbytes iosize 大小"),
	consumerRole: slices.Concat(routerHeadings[:3], strings.Fields("client clientid user userid"), routerHeadings[3:], hostHeadings),
	opRole:       strings.Fields("op operation method csmethod opcode optype cmd command rw kind type"),
	countRole:    strings.Fields("opcount count repeat repeats"),
	statusRole:   strings.Fields("status statuscode scstatus response"),
}

// Of the consumer's headings, these promise routers, and those clients.
var (
	routerHeadings = strings.Fields("consumer node router receiver 消费者 节点")
	hostHeadings   = strings.Fields("clientip remoteaddr remotehost cip host")
)

var brackets = textfile.Pattern(` *[(\[]([^()\[\]]*)[)\]]`)

func withoutBrackets(heading string) string {
	return cmp.Or(strings.TrimSpace(brackets().ReplaceAllString(heading, "")), heading)
}

// splitHeader keeps what stands in brackets with the heading before it.
func splitHeader(text string, separator byte) []string {
	const hidden = "\x00"
	fields := textfile.Split(nil, brackets().ReplaceAllStringFunc(text, func(note string) string {
		return strings.ReplaceAll(note, string(separator), hidden)
	}), separator)
	for i := range fields {
		fields[i] = strings.ReplaceAll(fields[i], hidden, string(separator))
	}
	return fields
}

// parseHeading takes the unit off a heading such as time_ms or size (KB).
func parseHeading(heading string) (word, inUnit string) {
	word = textfile.Word(withoutBrackets(heading))
	if m := brackets().FindStringSubmatch(heading); m != nil {
		inUnit = strings.TrimPrefix(strings.TrimSpace(m[1]), "in ")
	}
	for _, stem := range []string{"timestamp", "time", "ts"} {
		if suffix, ok := strings.CutPrefix(word, stem); ok && unit.TimeUnit(suffix) != 0 {
			return stem, suffix
		}
	}
	if suffix, ok := strings.CutPrefix(word, "size"); ok && slices.Contains(strings.Fields("b byte bytes kb kib mb mib"), suffix) {
		return "size", suffix
	}
	return word, inUnit
}

func (l *layout) word(place int) string {
	word, _ := parseHeading(l.heading(place))
	return word
}

func (l *layout) timeUnit() time.Duration {
	_, inUnit := parseHeading(l.heading(l.at[timeRole]))
	return unit.TimeUnit(inUnit)
}

// entitle gives the columns their headings, and the roles that those name.
func (l *layout) entitle(all []string) *layout {
	l.headings = all
	words := make([]string, len(all))
	for place := range all {
		words[place] = l.word(place)
	}
	for r, known := range headings {
		for _, word := range known {
			if l.at[r] = slices.Index(words, word); l.at[r] >= 0 {
				break
			}
		}
	}
	switch {
	case l.format != "table":
	case slices.Contains(words, "relativeunix"):
		l.format, l.log = "wikimedia", true
	case slices.Contains(words, "opcount") && slices.Contains(words, "keysize"):
		l.format, l.log = "meta", true
	}
	return l
}

// titles is how many lines of text may stand above a table.
const titles = 5

// findHeader returns the table that has the surest header: one that names the names, or else the most roles.
func (f *File) findHeader(sample, comments []line) (best *layout) {
	most, above := 0, 0
	try := func(header line, rows []line, commented bool, skipped int) {
		for _, separator := range []byte(textfile.Separators) {
			l := fromHeader(header, rows, separator, commented)
			if l == nil {
				continue
			}
			score := l.width - len(l.unused())
			if l.at[nameRole] >= 0 {
				score += int(roles)
			}
			if score > most {
				best, most, above = l, score, skipped
			}
		}
	}
	for i, header := range sample[:min(len(sample), titles+1)] {
		if try(header, sample[i+1:], false, i); most > int(roles) {
			break
		}
	}
	for _, header := range slices.Backward(comments) {
		if best == nil {
			try(header, sample, true, 0)
		}
	}
	if above > 0 {
		f.note("ignored the text above the header")
	}
	if best != nil {
		best.settleName()
	}
	return best
}

// fromHeader returns nil unless a line is the header of at least two columns.
func fromHeader(header line, rows []line, separator byte, commented bool) *layout {
	all := splitHeader(header.text, separator)
	if len(all) < 2 && !strings.Contains(header.text, string(separator)) || slices.ContainsFunc(all, startsLikeTime) {
		return nil
	}
	l := newLayout("table", len(all), splitAt(separator)).entitle(all)
	if l.width == len(l.unused()) {
		return nil
	}
	l.start, l.header, l.doubtLine = header.number+1, header.text, header.number
	fitting := 0
	for _, row := range l.take(rows).rows {
		if len(row) == l.width {
			fitting++
		}
	}
	// A row of data, a title or a comment may hold such a word too. Then no rows of numbers fit under it.
	fits := 2*fitting > len(l.rows) && (l.share(l.at[timeRole], isTime) > 0.5 || l.share(l.at[sizeRole], isWhole) > 0.5)
	sure := l.at[nameRole] >= 0 && !commented && (separator != ' ' || l.at[timeRole] >= 0 && len(l.unused()) <= 2)
	wordy := commented && separator == ' ' && 2*len(l.unused()) > l.width
	named := 2*fitting > len(l.rows) && l.width > 1 && len(l.unused()) == 0
	if !sure && !named && (!fits || wordy) && (commented || separator == ' ' || 2*fitting <= len(l.rows) || !l.hasNumbers()) {
		return nil
	}
	return l
}

func (l *layout) hasNumbers() bool {
	for place := range l.width {
		if l.share(place, startsLikeTime) == 1 {
			return true
		}
	}
	return false
}

// settleName takes the only column that is left for the name, and doubts one that counts the rows.
func (l *layout) settleName() {
	switch left := l.unused(); {
	case l.at[nameRole] < 0 && len(left) == 1:
		l.at[nameRole] = left[0]
	case l.at[nameRole] < 0:
		l.doubt = "no heading says which column holds the names"
	case len(left) > 0 && slices.Contains([]string{"id", "request"}, l.word(l.at[nameRole])) && countsUp(l.column(l.at[nameRole])) && len(l.rows) > 3:
		l.doubt = fmt.Sprintf("the column %.40q numbers the rows, and no other heading says which holds the names", l.heading(l.at[nameRole]))
		l.at[nameRole] = -1
	}
}

func countsUp(values []string) bool {
	var first uint64
	for i, v := range values {
		n, ok := digits(v)
		if i == 0 {
			first = n
		}
		if !ok || n != first+uint64(i) {
			return false
		}
	}
	return true
}
