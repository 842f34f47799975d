package unit

import (
	"fmt"
	"math"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var (
	rateUnit = textfile.Pattern(`(?i)^(?:([kmgt])(i?) ?)?(b|bits?|bytes?)?(ps|/s|/sec)?$`)
	byteUnit = textfile.Pattern(`(?i)^(?:([kmgt])(i?))?(b|bytes?)?$`)
)

// Bandwidth reads 100Mbps, 100 Mbit/s or 12.5MB/s as bits a second. Only 0 may go without a unit.
func Bandwidth(text string) (float64, error) { return BandwidthIn(text, "") }

// BandwidthIn is Bandwidth for formats in which a bare number has a known unit.
func BandwidthIn(text, bare string) (float64, error) {
	q, err := split(text)
	if err != nil {
		return 0, err
	}
	if q.unit == "" {
		q.unit = bare
	}
	m := rateUnit().FindStringSubmatch(q.unit)
	if m == nil {
		return 0, refuse(text, "has an unknown unit", "use bps, kbps, Mbps or Gbps")
	}
	v, err := q.prefixed(m[1], m[2])
	switch {
	case err != nil:
		return 0, err
	case q.unit == "" && v != 0:
		return 0, refuse(text, "has no unit", "write "+FormatNumber(v)+"Mbps, or use bps, kbps or Gbps")
	case m[3] == "B" && m[4] == "PS", m[3] == "B" && m[4] == "/S":
		return v, nil // in capitals throughout, B says nothing; links are rated in bits
	case m[3] == "B" || strings.HasPrefix(strings.ToLower(m[3]), "byte"):
		if math.IsInf(8*v, 0) {
			return 0, refuse(text, "is too large", "")
		}
		return 8 * v, nil
	}
	return v, nil
}

// FormatBandwidth writes bits a second in the largest unit that loses nothing.
func FormatBandwidth(bits float64) string {
	for i, name := range []string{"Gbps", "Mbps", "kbps"} {
		if v := bits / math.Pow10(9-3*i); v >= 1 {
			text := FormatNumber(v) + name
			if back, err := Bandwidth(text); err == nil && back == bits {
				return text
			}
		}
	}
	return FormatNumber(bits) + "bps"
}

// Bytes reads 1024, 100MB or 4 KiB. A kB is 1,000 bytes and a KiB is 1,024.
func Bytes(text string) (int64, error) {
	q, err := split(text)
	if err != nil {
		return 0, err
	}
	m := byteUnit().FindStringSubmatch(q.unit)
	if m == nil {
		return 0, refuse(text, "has an unknown unit", "use B, kB, MB, GB, KiB, MiB or GiB")
	}
	v, err := q.prefixed(m[1], m[2])
	if err != nil {
		return 0, err
	}
	if m[1] == "" && v != math.Trunc(v) {
		return 0, refuse(text, "is not a whole number of bytes", "")
	}
	return whole(text, v)
}

// prefixed applies k, M, G or T, as a power of 1,024 if an i follows it.
func (q quantity) prefixed(prefix, binary string) (float64, error) {
	step := 0
	if prefix != "" {
		step = 1 + strings.Index("kmgt", strings.ToLower(prefix))
	}
	if binary == "" {
		return q.scaled(3 * step)
	}
	v, err := q.scaled(0)
	if v = math.Ldexp(v, 10*step); math.IsInf(v, 0) {
		return 0, refuse(q.text, "is too large", "")
	}
	return v, err
}

// Fraction reads 0.1% or 0.001.
func Fraction(text string) (float64, error) { return fraction(text, 0) }

// Percent is Fraction for formats in which a bare number is a percentage.
func Percent(text string) (float64, error) { return fraction(text, -2) }

func fraction(text string, bare int) (float64, error) {
	q, err := split(text)
	switch {
	case err != nil:
		return 0, err
	case q.unit == "":
		return q.scaled(bare)
	case q.unit == "%":
		return q.scaled(-2)
	}
	return 0, refuse(text, "is not a share", "write it as 0.1% or 0.001")
}

// FormatFraction writes a percentage where that loses nothing.
func FormatFraction(v float64) string {
	text := FormatNumber(math.Round(v*1e14)/1e12) + "%"
	if back, err := Fraction(text); err == nil && back == v {
		return text
	}
	return FormatNumber(v)
}

// RoughBytes writes a size to four digits.
func RoughBytes(n int64) string {
	size := float64(n)
	for _, unit := range []string{"B", "kB", "MB", "GB"} {
		if size < 1000 {
			return fmt.Sprintf("%.4g %s", size, unit)
		}
		size /= 1000
	}
	return fmt.Sprintf("%.4g TB", size)
}
