package tracefile

import (
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// logs are the formats that have fixed columns and no header.
func logs() []*layout {
	const none = roles
	common := newLayout("common", 6, splitCommon).holds(consumerRole, timeRole, opRole, nameRole, statusRole, sizeRole)
	common.headings = strings.Fields("host time method url status bytes")
	squid := newLayout("squid", 7, splitSquid).holds(timeRole, none, consumerRole, statusRole, sizeRole, opRole, nameRole)
	squid.headings = strings.Fields("time elapsed client status bytes method url")
	twitter := newLayout("twitter", 7, splitTwitter).holds(timeRole, nameRole, none, sizeRole, consumerRole, opRole)
	twitter.headings = strings.Fields("time key key_size value_size client op ttl")
	return []*layout{common, squid, twitter}
}

// findLog takes even a log with many bad lines for one, so that it is refused as that.
func findLog(sample []line, format string) *layout {
	switch format {
	case "arc":
		return arcLayout().take(sample)
	case "webcachesim":
		return webcachesimLayout().take(sample)
	}
	for _, l := range logs() {
		if format != "" && format != l.format {
			continue
		}
		if l.log = true; len(l.take(sample).rows) > len(sample)/10 && (l.format != "twitter" || l.firstRow == sample[0].number || startsLikeTime(sample[0].text)) || format != "" {
			return l
		}
	}
	return nil
}

// splitCommon reads: host ident user [time] "method url version" status bytes, and anything after.
func splitCommon(fields []string, line string) []string {
	who, rest, ok := strings.Cut(line, " [")
	when, rest, dated := strings.Cut(rest, `] "`)
	end := strings.Index(rest, `" `)
	for end >= 0 && !startsWithStatus(rest[end+2:]) {
		next := strings.Index(rest[end+2:], `" `)
		if end += next + 2; next < 0 {
			end = -1
		}
	}
	if !ok || !dated || end < 0 {
		return fields[:0]
	}
	// A virtual host may stand before the client.
	host, others, _ := strings.Cut(who, " ")
	if strings.Count(others, " ") == 2 {
		host, _, _ = strings.Cut(others, " ")
	}
	method, url, ok := strings.Cut(rest[:end], " ")
	if version := strings.LastIndex(url, " HTTP/"); version >= 0 {
		url = url[:version]
	}
	if !ok || strings.ContainsFunc(method, func(r rune) bool { return r < 'A' || r > 'Z' }) {
		return fields[:0]
	}
	size, _, _ := strings.Cut(rest[end+6:], " ")
	return append(fields[:0], host, when, method, strings.TrimSpace(url), rest[end+2:end+5], strings.TrimSpace(size))
}

func startsWithStatus(text string) bool {
	return len(text) > 4 && text[3] == ' ' && isWhole(text[:3])
}

// splitSquid reads: time elapsed client result/status bytes method url, and anything after.
func splitSquid(fields []string, line string) []string {
	if fields = textfile.Split(fields, line, ' '); len(fields) < 7 || !startsLikeTime(fields[0]) {
		return fields[:0]
	}
	_, fields[3], _ = strings.Cut(fields[3], "/")
	if !isWhole(fields[3]) || !isWhole(fields[4]) {
		return fields[:0]
	}
	return fields[:7]
}

// splitTwitter counts from the end, since a key may hold commas.
func splitTwitter(fields []string, line string) []string {
	fields = textfile.Split(fields, line, ',')
	if n := len(fields); n > 7 {
		fields = slices.Replace(fields, 1, n-5, strings.Join(fields[1:n-5], ","))
	}
	if len(fields) != 7 || !isWhole(fields[0]) || !isWhole(fields[2]) || !isWhole(fields[3]) || !isWhole(fields[6]) ||
		fields[5] != "get" && byWord(fields[5]) == unknownOp {
		return fields[:0]
	}
	return fields
}

func isWhole(text string) bool {
	_, ok := digits(text)
	return ok
}

// splitNumbers reads at least n fields, divided by spaces, of which the last is a whole number.
func splitNumbers(n int) func([]string, string) []string {
	return func(fields []string, line string) []string {
		if fields = textfile.Split(fields, line, ' '); len(fields) < n || !isWhole(fields[n-1]) || n == 2 && !isWhole(fields[0]) {
			return fields[:0]
		}
		return fields[:n]
	}
}

// arcLayout reads: first block, number of blocks, and two numbers that are of no use.
func arcLayout() *layout {
	l := newLayout("arc", 2, splitNumbers(2)).holds(nameRole, countRole)
	l.headings, l.log, l.ranges = []string{"block", "blocks"}, true, true
	return l
}

// webcachesimLayout reads: time id size, and LRB's further features.
func webcachesimLayout() *layout {
	l := newLayout("webcachesim", 3, splitNumbers(3)).holds(timeRole, nameRole, sizeRole)
	l.log = true
	return l
}
