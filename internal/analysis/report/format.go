package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/stats"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

// grid is a table for people, which the terminal and the page both show.
type grid struct {
	Name  string // of its files, if it is saved for a paper
	Title string
	Left  int // columns of names, before those of figures
	Head  []string
	Rows  [][]string
	Note  string
}

func (g grid) as(name string) grid {
	g.Name = name
	return g
}

const missing = "-"

// grouped writes a count with commas.
func grouped[T int | int64](n T) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func plural(n int, noun string) string { return unit.Counted(grouped(n), noun) }

// ratioText never rounds something to nothing: one failure in a million is not 0.000.
func ratioText(v float64) string {
	if v > 0 && v < 0.0005 {
		return "<0.001"
	}
	return unit.Fixed(v, 3)
}

// amount writes about four significant digits, and at most three decimals.
func amount(v float64) string { return unit.Fixed(v, decimalsFor(v)) }

func decimalsFor(v float64) int { return min(max(3-int(math.Log10(max(math.Abs(v), 1))), 0), 3) }

func onlyIf(ok bool, text string) string {
	if !ok {
		return missing
	}
	return text
}

func seconds(s float64) string {
	return strconv.FormatFloat(math.Round(s*1000)/1000, 'f', -1, 64) + " s"
}

func estimateText(e stats.Estimate, decimals int) string {
	if !e.HasInterval() {
		return onlyIf(e.N > 0, unit.Fixed(e.Mean, decimals))
	}
	return unit.Fixed(e.Mean, decimals) + " ±" + unit.Fixed(e.CI95, decimals)
}

func differenceText(e stats.Estimate, decimals int, significant bool) string {
	text := estimateText(e, decimals)
	if e.N > 0 && !strings.HasPrefix(text, "-") {
		text = "+" + text
	}
	switch {
	case significant:
		return text + "*"
	case e.N > 1:
		return text + " "
	}
	return text
}

func cutNote(shown, all int, what, file string) string {
	if shown >= all {
		return ""
	}
	return fmt.Sprintf("%s of %s %s; %s has all.", grouped(shown), grouped(all), what, file)
}
