package topology

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// LeastCost stands in for a cost of 0, with which routes could loop.
const LeastCost = 1e-6

// setting is a property of a link, and the unit of a bare number if the file says which.
type setting struct{ kind, unit string }

var settingNames = map[string]string{
	"delay": "delay", "latency": "delay", "jitter": "jitter",
	"loss": "loss", "lossrate": "loss", "packetloss": "loss",
	"bandwidth": "bandwidth", "bw": "bandwidth", "capacity": "bandwidth", "rate": "bandwidth", "datarate": "bandwidth",
	"queue": "queue", "queuesize": "queue", "maxqueuesize": "queue",
	"cost": "cost", "weight": "cost", "metric": "cost",
	"dist": "km", "distance": "km", "length": "km", "km": "km",
}

// settingFor understands a column's or attribute's name: delay, Delay (ms), delay_ms, delayMs.
func settingFor(name string) (s setting, ok bool) {
	word := strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-()[].", r) {
			return -1
		}
		return r
	}, norm.NFKC.String(name))
	if strings.EqualFold(word, "LinkSpeedRaw") {
		return setting{"bandwidth", "bps"}, true
	}
	for end := min(len(word), len("maxqueuesize")); end > 0; end-- {
		s = setting{settingNames[strings.ToLower(word[:end])], word[end:]}
		switch lower := strings.ToLower(s.unit); {
		case s.kind == "":
		case s.kind == "loss" && (lower == "%" || lower == "pct" || lower == "percent"):
			return setting{"loss", "%"}, true
		case lower == "", s.kind == "queue" && lower == "packets", s.kind == "km" && (lower == "km" || lower == "m"),
			(s.kind == "delay" || s.kind == "jitter") && unit.TimeUnit(lower) != 0, s.kind == "bandwidth" && isBandwidth("1"+s.unit):
			return s, true
		}
	}
	return setting{}, false
}

// LinkSetting reads the heading of a column that shapes a link: the lab's key, and the unit if it names one.
func LinkSetting(heading string) (key, unit string) {
	if s, _ := settingFor(heading); s.kind != "cost" && s.kind != "km" {
		return s.kind, s.unit
	}
	return "", ""
}

func isBandwidth(text string) bool {
	_, err := unit.Bandwidth(text)
	return err == nil && hasUnit(text)
}

func isDuration(text string) bool {
	_, err := unit.Duration(text)
	return err == nil && hasUnit(text)
}

func isNumber(text string) bool {
	_, err := unit.Number(text)
	return err == nil
}

func hasUnit(text string) bool { return strings.TrimRight(text, "0123456789. ") == text }

func isBlank(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "na", "n/a", "nan", "none", "null":
		return true
	}
	return false
}

// setNamed sets what a name stands for, or ignores it.
func (d *draft) setNamed(l *draftLink, name, text string) {
	if s, ok := settingFor(name); ok {
		d.set(l, s, text)
	} else {
		d.ignore(name)
	}
}

// setUnnamed sets a number that only the user can explain.
func (d *draft) setUnnamed(l *draftLink, what, text string) {
	switch d.column {
	case "":
		d.note("ignored " + what + ", whose meaning the file does not give; topology.column, or --column of import, can say delay, km, cost or bandwidth")
	case "ignore":
	case "delay":
		d.set(l, setting{"delay", "ms"}, text)
	case "bandwidth":
		d.set(l, setting{"bandwidth", "Mbps"}, text)
	default:
		d.set(l, setting{d.column, "km"}, text)
	}
}

func (d *draft) set(l *draftLink, s setting, text string) {
	if text = strings.TrimSpace(text); isBlank(text) {
		return
	}
	guess := func(name, bare string) string {
		if s.unit == "" && !hasUnit(text) && strings.ContainsAny(text, "123456789") {
			d.note(fmt.Sprintf("read a %s that has no unit as %s", name, bare))
		}
		return cmp.Or(s.unit, bare)
	}
	valid := func(v float64, err error, most float64) bool { return d.inRange(s.kind, text, v, err, most) }
	switch s.kind {
	case "delay", "jitter":
		v, err := unit.DurationIn(text, unit.TimeUnit(guess(s.kind, "ms")))
		if ok := valid(v.Seconds(), err, plan.MaxDelay.Seconds()); ok && s.kind == "delay" {
			l.Delay = &v
		} else if ok {
			l.Jitter = &v
		}
	case "bandwidth":
		if v, err := unit.BandwidthIn(text, guess(s.kind, "Mbps")); valid(v, err, plan.MaxBandwidth) && v >= plan.MinBandwidth {
			l.Bandwidth = &v
		}
	case "loss":
		read := unit.Fraction
		if guess(s.kind, "a share of 1") == "%" {
			read = unit.Percent
		}
		if v, err := read(text); valid(v, err, 1) {
			l.Loss = &v
		}
	case "queue":
		if v, err := unit.Int(strings.TrimSuffix(text, "p")); valid(float64(v), err, plan.MaxQueue) && v > 0 {
			l.Queue = new(int(v))
		}
	case "cost":
		if v, err := unit.Number(text); valid(v, err, 1e12) {
			if v < LeastCost {
				v = LeastCost
				d.note("raised a cost of 0 to " + unit.FormatNumber(LeastCost))
			}
			l.Cost = &v
		}
	case "km":
		d.setLength(l, strings.ToLower(guess("distance", "km")), text)
	}
}

func (d *draft) setLength(l *draftLink, bare, text string) {
	number, inKm := strings.CutSuffix(strings.ToLower(text), "km")
	v, err := unit.Number(number)
	if bare == "m" && !inKm {
		v /= 1000
	}
	if d.inRange("distance", text, v, err, 1e8) {
		l.km = &v
	}
}

func (d *draft) inRange(what, text string, v float64, err error, most float64) bool {
	switch {
	case !d.check(what, err):
	case v < 0:
		d.fail(fmt.Sprintf("%s %.40q is negative", what, text), "give 0 or more")
	case v > most:
		d.fail(fmt.Sprintf("%s %.40q is too large", what, text), "check its unit")
	default:
		return true
	}
	return false
}

func (d *draft) setCache(n *draftNode, text string) {
	if v, err := unit.Int(text); !isBlank(text) && d.inRange("cache size", text, float64(v), err, 1e9) {
		n.CacheSize = new(int(v))
	}
}

func (d *draft) place(n *draftNode, xText, yText string) {
	if isBlank(xText) || isBlank(yText) {
		return
	}
	x, errX := unit.Number(xText)
	y, errY := unit.Number(yText)
	if d.check("position", errX) && d.check("position", errY) {
		n.Position = &plan.Position{X: x, Y: y}
	}
}

const notDegrees = "took no distance from coordinates that are not degrees"

// onEarth takes a node's position as longitude and latitude.
func (d *draft) onEarth(n *draftNode) {
	if n.Position == nil {
		return
	}
	if n.onEarth = math.Abs(n.Position.X) <= 360 && math.Abs(n.Position.Y) <= 90; !n.onEarth {
		d.note(notDegrees)
	}
}

// fields splits a row at spaces, but keeps a unit with its number in the columns after the first skip.
func fields(line string, skip int) []string { return joinUnits(strings.Fields(line), skip) }

func joinUnits(all []string, skip int) []string {
	out := all[:0]
	for _, f := range all {
		last := len(out) - 1
		if last >= skip && f != "" && !unicode.IsDigit(rune(f[0])) && isNumber(out[last]) &&
			(f == "%" || f == "km" || unit.TimeUnit(f) != 0 || len(f) > 2 && isBandwidth("1"+f)) {
			out[last] += f
		} else {
			out = append(out, f)
		}
	}
	return out
}

// column returns a row's field, or "" past its end.
func column(row []string, i int) string {
	if i < len(row) {
		return row[i]
	}
	return ""
}
