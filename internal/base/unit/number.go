// Package unit reads numbers and quantities as people type them, and writes
// them so that they read back exactly. Its errors are problem.Errors that
// lack only the place.
package unit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// Number reads 0.8, 0,8, 1e4, 10_000, 10 000 or 1,000,000. It refuses 1,000,
// which is one to half the world and a thousand to the rest.
func Number(text string) (float64, error) {
	q, err := split(text)
	if err != nil {
		return 0, err
	}
	if q.unit != "" {
		return 0, notNumber(text)
	}
	return q.scaled(0)
}

// Int reads a whole number, in any spelling that Number takes.
func Int(text string) (int64, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return n, nil
	}
	v, err := Number(text)
	if err != nil {
		return 0, err
	}
	if v != math.Trunc(v) {
		return 0, refuse(text, "is not a whole number", "")
	}
	return whole(text, v)
}

// FormatNumber writes the fewest digits that give v back.
func FormatNumber(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-9 || size >= 1e18) {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// quantity keeps its digits as text, so that a change of unit rounds only once.
type quantity struct {
	text     string
	digits   string // with sign and decimal point
	exponent int
	unit     string
}

var (
	parts     = textfile.Pattern(`^([+-]?)([.,]?\d(?:[\d.,_' ]*\d)?\.?)(?:[eE]([+-]?\d{1,4}))? *(\D.*)?$`)
	plain     = textfile.Pattern(`^\d*\.?\d*$`)
	ambiguous = textfile.Pattern(`^[1-9]\d{0,2},\d{3}$`)
	groups    = textfile.Pattern(`^[1-9]\d{0,2}(?:(?:,\d{3})+(\.\d*)?|(?:\.\d{3})+(,\d*)?|(?:[ ']\d{3})+([.,]\d*)?)$`)
	lookalike = strings.NewReplacer("−", "-", "’", "'", "\t", " ")
)

func split(text string) (quantity, error) {
	if isPlain(text) {
		return quantity{text: text, digits: text}, nil
	}
	m := parts().FindStringSubmatch(tidy(text))
	if m == nil {
		return quantity{}, notNumber(text)
	}
	digits := strings.ReplaceAll(m[2], "_", "")
	if ambiguous().MatchString(digits) {
		return quantity{}, refuse(text, "is ambiguous", fmt.Sprintf("write %s or %s",
			strings.Replace(digits, ",", "", 1), strings.Replace(digits, ",", ".", 1)))
	}
	if g := groups().FindStringSubmatch(digits); g != nil && !plain().MatchString(digits) {
		fraction := g[1] + g[2] + g[3]
		digits = strings.NewReplacer(",", "", ".", "", " ", "", "'", "").Replace(strings.TrimSuffix(digits, fraction)) + fraction
	}
	if digits = strings.Replace(digits, ",", ".", 1); !plain().MatchString(digits) {
		return quantity{}, notNumber(text)
	}
	exponent, _ := strconv.Atoi(m[3]) // none is 0
	return quantity{text, m[1] + digits, exponent, m[4]}, nil
}

// isPlain spares the patterns for what large files are full of.
func isPlain(text string) bool {
	before, after, _ := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	notDigit := func(r rune) bool { return r < '0' || r > '9' }
	return before != "" && !strings.ContainsFunc(before, notDigit) && !strings.ContainsFunc(after, notDigit)
}

// tidy turns full-width digits, no-break spaces and the like into ASCII.
func tidy(text string) string { return strings.TrimSpace(lookalike.Replace(norm.NFKC.String(text))) }

// scaled returns the number times a power of ten.
func (q quantity) scaled(power int) (float64, error) {
	digits := q.digits
	if power += q.exponent; power != 0 {
		digits += "e" + strconv.Itoa(power)
	}
	v, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return 0, refuse(q.text, "is too large", "")
	}
	if v == 0 {
		return 0, nil // never -0
	}
	return v, nil
}

func whole(text string, v float64) (int64, error) {
	if math.Abs(v) >= 1<<63 {
		return 0, refuse(text, "is too large", "")
	}
	return int64(math.Round(v)), nil
}

func notNumber(text string) error { return refuse(text, "is not a number", "") }

func refuse(text, cause, remedy string) error {
	if utf8.RuneCountInString(text) > 40 {
		text = fmt.Sprintf("%.40s…", text)
	}
	return &problem.Error{Cause: fmt.Sprintf("%q %s", text, cause), Remedy: remedy}
}
