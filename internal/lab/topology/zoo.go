package topology

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Topology Zoo gives LinkSpeedRaw for under a third of its links. Others name their speed only in the map's legend.
var (
	spokenSpeed = textfile.Pattern(`(?:\b(\d+) ?[x*] ?|\b)(?:(\d+(?:\.\d+)?) ?([kKMG]?)(?:bps|b/s|bit/s|bits/s)|(OC|STM|DS|T|E)-?(\d+)c?)(?:x(\d+))?\b`)
	vagueSpeed  = textfile.Pattern(`(?i)[<>+]|\d[KMG]? ?- ?\d|\bN ?[x*]|below|above|up to|\d[KMG]bs`)
)

func carrierSpeed(family string, level float64) float64 {
	switch family {
	case "OC":
		return level * 51.84e6
	case "STM":
		return level * 155.52e6
	}
	return map[string]float64{"T1": 1.544e6, "DS1": 1.544e6, "T3": 44.736e6, "DS3": 44.736e6, "E1": 2.048e6, "E3": 34.368e6}[fmt.Sprint(family, level)]
}

// speedOf reads "2x10Gb/s" or "OC48/STM16". It is 0 for a range, or a label that names several speeds.
func speedOf(label string) (speed float64) {
	if len(label) > 200 || vagueSpeed().MatchString(label) {
		return 0
	}
	number := func(text string) float64 {
		v, _ := strconv.ParseFloat(text, 64) // an absent part is 0
		return v
	}
	for _, m := range spokenSpeed().FindAllStringSubmatch(label, -1) {
		one := number(m[2]) * map[string]float64{"": 1, "K": 1e3, "M": 1e6, "G": 1e9}[strings.ToUpper(m[3])]
		if m[4] != "" {
			one = carrierSpeed(m[4], number(m[5]))
		}
		switch all := one * max(number(m[1]), 1) * max(number(m[6]), 1); {
		case speed == 0:
			speed = all
		case math.Abs(all-speed) > speed/20:
			return 0
		}
	}
	return speed
}

func (d *draft) setLabelled(l *draftLink, label string) {
	if speed := speedOf(label); speed >= plan.MinBandwidth && speed <= plan.MaxBandwidth {
		l.Bandwidth = &speed
		d.labelled++
	}
}

func (d *draft) noteSpeeds() {
	if d.labelled == 0 {
		return
	}
	lack := slices.DeleteFunc(slices.Clone(d.links), func(l draftLink) bool { return l.Bandwidth != nil })
	d.note(fmt.Sprintf("took the bandwidth of %s from the speed in the label; %d have none", unit.Counted(d.labelled, "link"), len(lack)))
}
