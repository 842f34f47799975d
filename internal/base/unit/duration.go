package unit

import (
	"strconv"
	"strings"
	"time"
)

var timeUnits = map[string]time.Duration{
	"ns": time.Nanosecond, "nsec": time.Nanosecond, "nanosecond": time.Nanosecond,
	"us": time.Microsecond, "μs": time.Microsecond, "usec": time.Microsecond, "microsecond": time.Microsecond,
	"ms": time.Millisecond, "msec": time.Millisecond, "millisecond": time.Millisecond,
	"s": time.Second, "sec": time.Second, "second": time.Second,
	"m": time.Minute, "min": time.Minute, "minute": time.Minute,
	"h": time.Hour, "hr": time.Hour, "hour": time.Hour,
	"d": 24 * time.Hour, "day": 24 * time.Hour,
}

// Duration reads 10ms, 1.5 s, 2 min or 1m30s. Only 0 may go without a unit.
func Duration(text string) (time.Duration, error) { return DurationIn(text, 0) }

// DurationIn is Duration for formats in which a bare number has a known unit.
func DurationIn(text string, bare time.Duration) (time.Duration, error) {
	q, err := split(text)
	if err != nil {
		return 0, err
	}
	size := bare
	if q.unit != "" {
		size = TimeUnit(q.unit)
	}
	v, err := q.scaled(0)
	switch {
	case err != nil:
		return 0, err
	case size != 0:
		// Go's parser is exact to the nanosecond where a float64 is not.
		if suffix, ok := goUnits[size]; ok && q.exponent == 0 && v > 1e5 {
			if d, err := time.ParseDuration(q.digits + suffix); err == nil {
				return d, nil
			}
		}
		n, err := whole(text, v*float64(size))
		return time.Duration(n), err
	case q.unit == "" && v == 0:
		return 0, nil
	case q.unit == "":
		number := FormatNumber(v)
		return 0, refuse(text, "has no unit", "write "+number+"ms or "+number+"s")
	}
	if d, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(tidy(text), " ", ""))); err == nil {
		return d, nil
	}
	return 0, refuse(text, "has an unknown unit", "use ns, us, ms, s, min, h or d")
}

var goUnits = map[time.Duration]string{time.Nanosecond: "ns", time.Microsecond: "us", time.Millisecond: "ms", time.Second: "s"}

// TimeUnit returns the length of a unit such as ms or Seconds, or 0 for any other word.
func TimeUnit(word string) time.Duration {
	word = strings.ToLower(tidy(word))
	if size, ok := timeUnits[word]; ok || len(word) < 4 {
		return size
	}
	return timeUnits[strings.TrimSuffix(word, "s")]
}

// FormatDuration writes d in the largest of s, ms and us that it fills.
func FormatDuration(d time.Duration) string {
	if d.Abs() < time.Minute {
		return strings.Replace(d.String(), "µ", "u", 1)
	}
	return Seconds(d) + "s"
}

// Seconds writes d as an exact decimal number of seconds.
func Seconds(d time.Duration) string {
	if d < 0 {
		return "-" + Seconds(d.Abs())
	}
	text := strconv.FormatInt(int64(d/time.Second), 10)
	if rest := d % time.Second; rest != 0 {
		text += "." + strings.TrimRight(strconv.FormatInt(int64(time.Second+rest), 10)[1:], "0")
	}
	return text
}
