package tracefile

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// A time later than any run's end is a Unix time: this is in 1990.
const (
	unixSeconds = 6.4e8
	unixTime    = unixSeconds * time.Second
	day         = 24 * time.Hour
	timeOfDay   = "15:04:05"
)

// A fraction of a second may follow the seconds in any of these.
var dateLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700", "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05Z07",
	"2006-01-02 15:04:05 -0700", "2006-01-02 15:04:05 UTC", "2006-1-2 15:04:05", "2006/1/2 15:04:05", "2.1.2006 15:04:05",
	"02/Jan/2006:15:04:05 -0700", "[02/Jan/2006:15:04:05 -0700]", "02/Jan/2006:15:04:05", timeOfDay,
}

// clock reads a column of times.
type clock struct {
	unit       time.Duration // of a bare number
	dateLayout string        // if the times are dates
	first      string
	dated      bool // they count from 1970, or from some midnight

	lastText string
	last     time.Duration
}

func startsLikeTime(text string) bool {
	text = strings.TrimLeft(text, "+-.[")
	return text != "" && '0' <= text[0] && text[0] <= '9'
}

func isTime(text string) bool {
	_, err := unit.Number(strings.Replace(text, ",", ".", 1))
	if err != nil {
		_, err = unit.Duration(text)
	}
	return err == nil || startsLikeTime(text) && strings.Count(text, ":") >= 2
}

func tidyTime(text string) string { return strings.TrimPrefix(textfile.DecimalComma(text), "'") }

// newClock learns from the first time how all are written. A unit of 0 is guessed.
func newClock(first string, given time.Duration) (c clock, note string) {
	c = clock{first: tidyTime(first)}
	for _, layout := range dateLayouts {
		if _, err := time.Parse(layout, c.first); err == nil {
			c.dateLayout, c.dated = layout, true
			return c, ""
		}
	}
	size, _ := unit.Number(c.first)
	guess, name := time.Second, "seconds"
	for _, smaller := range []string{"milliseconds", "microseconds", "nanoseconds"} {
		if size /= 1000; size >= unixSeconds {
			guess, name = guess/1000, smaller
		}
	}
	c.unit = cmp.Or(given, guess)
	at, err := unit.DurationIn(c.first, c.unit)
	if c.dated = err == nil && at >= unixTime; c.dated && given == 0 {
		note = "read the times as Unix times in " + name
	}
	return c, note
}

func (c *clock) read(text string) (time.Duration, *problem.Error) {
	if text == c.lastText {
		return c.last, nil
	}
	at, ok := c.plain(text)
	if !ok {
		var err error
		if at, err = c.parse(tidyTime(text)); err != nil {
			cause, remedy := problem.Explain(err)
			return 0, &problem.Error{Cause: "the time " + cause, Remedy: cmp.Or(remedy, "write seconds, such as 1.5")}
		}
	}
	switch {
	case at < 0:
		return 0, &problem.Error{Cause: fmt.Sprintf("the time %.40q is negative, or before 1970", text), Remedy: "times count from the start of the warm-up"}
	case c.dated && c.dateLayout == "" && at < unixTime/2:
		return 0, &problem.Error{Cause: fmt.Sprintf("the time %.40q is no Unix time, as the first is", text), Remedy: "write it like " + c.first}
	}
	c.lastText, c.last = text, at
	return at, nil
}

// plain reads the usual number, of digits and a point, quickly.
func (c *clock) plain(text string) (time.Duration, bool) {
	whole, fraction, _ := strings.Cut(text, ".")
	n, ok := digits(whole)
	if !ok || c.dateLayout != "" || c.unit > time.Second || n >= math.MaxInt64/uint64(c.unit) {
		return 0, false
	}
	at, step := time.Duration(n)*c.unit, c.unit
	for _, d := range []byte(fraction) {
		if step /= 10; d-'0' > 9 || step == 0 {
			return 0, false
		}
		at += time.Duration(d-'0') * step
	}
	return at, true
}

// digits reads a whole number that has nothing else.
func digits(text string) (n uint64, ok bool) {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return 0, false
		}
		n = 10*n + uint64(text[i]-'0')
	}
	return n, text != "" && len(text) < 20
}

func (c *clock) parse(text string) (time.Duration, error) {
	if c.dateLayout == "" && strings.ContainsAny(text, ":/") && startsLikeTime(text) {
		return 0, &problem.Error{Cause: fmt.Sprintf("%.40q is not in a known form, or could be read in two ways", text), Remedy: "write all as seconds, or all as 2026-01-31 14:05:09"}
	}
	if c.dateLayout == "" {
		return unit.DurationIn(text, c.unit)
	}
	date, err := time.Parse(c.dateLayout, text)
	if err != nil {
		return 0, &problem.Error{Cause: fmt.Sprintf("%.40q is not written like the first", text), Remedy: "write it like " + c.first}
	}
	if c.dateLayout != timeOfDay {
		return date.Sub(time.Unix(0, 0)), nil
	}
	// With no date, a time that is far back belongs to the next day.
	at := c.last/day*day + date.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC))
	if at < c.last-day/2 {
		at += day
	} else if at > c.last+day-time.Hour && at >= day {
		at -= day
	}
	return at, nil
}
