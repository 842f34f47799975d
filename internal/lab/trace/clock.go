package trace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// A time later than any run's end is a Unix time: this is in 1990.
const (
	unixSeconds = 6.4e8
	unixTime    = unixSeconds * time.Second
)

// A fraction of a second may follow the seconds in any of these.
var dateLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700", "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05Z07",
	"2006-01-02 15:04:05 -0700", "2006-01-02 15:04:05 UTC", "2006-1-2 15:04:05", "2006/1/2 15:04:05", "2.1.2006 15:04:05",
	"02/Jan/2006:15:04:05 -0700", "[02/Jan/2006:15:04:05 -0700]", "15:04:05",
}

// clock turns a column of times into times of the run.
type clock struct {
	unit       time.Duration // of a bare number
	speed      float64
	dateLayout string    // if the times are dates
	firstDate  time.Time // likewise
	zero, last time.Duration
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

// set learns from the first time how all are written.
func (c *clock) set(first string) (notes []string) {
	for _, layout := range dateLayouts {
		if date, err := time.Parse(layout, first); err == nil {
			c.dateLayout, c.firstDate = layout, date
			return []string{"the run starts at the first request's time, " + first}
		}
	}
	size, _ := unit.Number(first)
	guess, name := time.Second, "seconds"
	for _, smaller := range []string{"milliseconds", "microseconds", "nanoseconds"} {
		if size /= 1000; size >= unixSeconds && c.unit == 0 {
			guess, name = guess/1000, smaller
		}
	}
	if c.unit != 0 {
		name = "the header's unit"
	}
	c.unit = cmp.Or(c.unit, guess)
	if at, err := unit.DurationIn(first, c.unit); err == nil && at >= unixTime {
		c.zero = at
		return []string{"read the times as Unix times in " + name + "; the run starts at the first"}
	}
	return nil
}

func (c *clock) read(text string) (time.Duration, *problem.Error) {
	at, err := c.parse(text)
	if fault, ok := errors.AsType[*problem.Error](err); ok {
		return 0, &problem.Error{Cause: "the time " + fault.Cause, Remedy: cmp.Or(fault.Remedy, "write seconds, such as 1.5")}
	}
	switch {
	case at < 0 && c.zero == 0 && c.dateLayout == "":
		return 0, &problem.Error{Cause: fmt.Sprintf("the time %.40q is negative", text), Remedy: "times count from the start of the warm-up"}
	case at < c.last:
		return 0, &problem.Error{Cause: fmt.Sprintf("the time %.40q is before that of the row above", text), Remedy: "sort the rows by time"}
	}
	if c.last = at; c.speed != 1 {
		at = time.Duration(min(math.Round(float64(at)/c.speed), 1<<62))
	}
	return at, nil
}

func (c *clock) parse(text string) (time.Duration, error) {
	if c.dateLayout == "" && strings.ContainsAny(text, ":/") && startsLikeTime(text) {
		return 0, &problem.Error{Cause: fmt.Sprintf("%.40q is not in a known form, or could be read in two ways", text), Remedy: "write all as seconds, or all as 2026-01-31 14:05:09"}
	}
	if c.dateLayout == "" {
		at, err := unit.DurationIn(text, c.unit)
		return max(at, -1) - c.zero, err
	}
	date, err := time.Parse(c.dateLayout, text)
	if err != nil {
		return 0, &problem.Error{Cause: fmt.Sprintf("%.40q is not written like the first", text), Remedy: "write it as " + c.firstDate.Format(c.dateLayout)}
	}
	return date.Sub(c.firstDate), nil
}
