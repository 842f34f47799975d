package reproduce

import "math"

// Verdict says how a measurement bears on a claim.
type Verdict string

// The verdicts.
const (
	Holds       Verdict = "holds"
	AnotherSize Verdict = "same direction but another size"
	Fails       Verdict = "does not hold"
	Undecided   Verdict = "undecided" // only in a quick run
)

const (
	gainTolerance  = 0.25 // of the paper's figure
	valueTolerance = 0.10 // of the paper's figure
	levelTolerance = 5    // percent
)

// rules state what judge does.
var rules = []string{
	"A gain holds if our 95% interval lies above zero and, where the paper gives a figure, our mean is within a quarter of it. Above zero but further off, it has the same direction but another size. Otherwise it does not hold.",
	"Two schemes are level if the whole interval of the gain lies within ±5%.",
	"A hit ratio or a hop count holds if our mean is within a tenth of the paper's.",
	"A verdict is marked ? if the interval reaches into another verdict, so that more runs could change it.",
	"A quick run gives a verdict only from an experiment that it made at full length, and only if an interval half as wide again lies within that verdict. The rest is undecided.",
}

// A stance is what a paper says about a number.
type stance struct {
	kind  stanceKind
	value float64
	word  string // in place of a value
}

func gainOf(percent float64) stance { return stance{kind: isGain, value: percent} }

func valueOf(value float64) stance { return stance{kind: isValue, value: value} }

var (
	better = stance{kind: isDirection, word: "better"}
	worse  = stance{kind: isDirection, word: "worse"}
	level  = stance{kind: isLevel, word: "level"}
)

type stanceKind uint8

const (
	isGain      stanceKind = iota // a gain of value percent
	isDirection                   // a difference of no stated size
	isLevel                       // no gain to speak of
	isValue                       // the number itself
)

// judge gives the verdict on a mean with its interval, and whether every value
// in the interval would have got the same.
func (s stance) judge(mean, low, high float64) (v Verdict, settled bool) {
	v = s.at(mean)
	from, to := s.band()
	crosses := func(edge float64) bool { return low < edge && edge < high }
	switch s.kind {
	case isGain, isDirection:
		if !(low > 0) {
			return Fails, high <= 0
		}
	case isLevel:
		if s.at(low) != Holds || s.at(high) != Holds {
			v = Fails
		}
	}
	return v, !crosses(from) && !crosses(to)
}

// band is the range of values for which the claim holds.
func (s stance) band() (from, to float64) {
	switch s.kind {
	case isGain:
		return s.value * (1 - gainTolerance), s.value * (1 + gainTolerance)
	case isDirection:
		return 0, math.Inf(1)
	case isLevel:
		return -levelTolerance, levelTolerance
	}
	return s.value * (1 - valueTolerance), s.value * (1 + valueTolerance)
}

// at is the verdict if x were known exactly.
func (s stance) at(x float64) Verdict {
	switch from, to := s.band(); {
	case from <= x && x <= to:
		return Holds
	case s.kind == isGain && x > 0:
		return AnotherSize
	}
	return Fails
}
