package unit

import (
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

func check[T comparable](t *testing.T, read func(string) (T, error), good map[string]T, bad map[string]string) {
	t.Helper()
	for text, want := range good {
		if got, err := read(text); err != nil || got != want {
			t.Errorf("%q = %v, %v; want %v", text, got, err, want)
		}
	}
	for text, says := range bad {
		if got, err := read(text); !problem.Is(err) || !strings.Contains(err.Error(), says) {
			t.Errorf("%q = %v, %v; want a refusal with %q", text, got, err, says)
		}
	}
}

func TestNumber(t *testing.T) {
	check(t, Number, map[string]float64{
		"0.8": 0.8, "0,8": 0.8, "0,800": 0.8, ".5": 0.5, "5.": 5, "+3": 3, "−3": -3, "007": 7, " 12 ": 12, "１２": 12,
		"1e4": 1e4, "1E+04": 1e4, "1,5e-3": 0.0015, "10_000": 1e4, "10 000": 1e4, "10\u202f000": 1e4, "10'000": 1e4,
		"1,000,000": 1e6, "1.000.000": 1e6, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1.000": 1, "1234,567": 1234.567,
	}, map[string]string{
		"": "not a number", "NaN": "not a number", "inf": "not a number", "0x10": "not a number", "1 2": "not a number",
		"1.2.3": "not a number", "5ms": "not a number", "1,000": "write 1000 or 1.000", "1e999": "too large",
	})
	if v, _ := Number("-0"); math.Signbit(v) {
		t.Error("-0 keeps its sign")
	}
}

func TestInt(t *testing.T) {
	check(t, Int, map[string]int64{"1e4": 10000, "10_000": 10000, "3.0": 3, "010": 10, "9223372036854775807": math.MaxInt64},
		map[string]string{"1.5": "whole", "1e30": "too large"})
}

func TestDuration(t *testing.T) {
	const ms = time.Millisecond
	check(t, Duration, map[string]time.Duration{
		"0": 0, "10ms": 10 * ms, "10 ms": 10 * ms, "10MS": 10 * ms, "1,5ms": 1500 * time.Microsecond, "1e3us": ms, "1000µs": ms,
		"2 min": 2 * time.Minute, "3 Seconds": 3 * time.Second, "1m30s": 90 * time.Second, "1h 30m": 90 * time.Minute, "-1s": -time.Second,
		"100000000.000000001s": 1e17 + 1,
	}, map[string]string{"10": "write 10ms or 10s", "10 parsecs": "unknown unit", "1e30s": "too large", "ms": "not a number"})
}

func TestBandwidth(t *testing.T) {
	check(t, Bandwidth, map[string]float64{
		"0": 0, "100Mbps": 1e8, "100Mbit": 1e8, "100 Mbit/s": 1e8, "100mbps": 1e8, "100MBPS": 1e8, "100M": 1e8, "1.1Gbps": 1.1e9,
		"12.5MB/s": 1e8, "1MBps": 8e6, "1Kibps": 1024, "2633064bps": 2633064,
	}, map[string]string{"100": "no unit", "5 knots": "unknown unit"})
}

func TestBytes(t *testing.T) {
	check(t, Bytes, map[string]int64{"1024": 1024, "100MB": 1e8, "100 mb": 1e8, "4KiB": 4096, "1.5kB": 1500, "8 bytes": 8},
		map[string]string{"1.5": "whole", "1Mbit": "unknown unit", "1e30GB": "too large"})
}

func TestFraction(t *testing.T) {
	check(t, Fraction, map[string]float64{"0.1%": 0.001, "0,7 %": 0.007, "0.001": 0.001, "100%": 1}, map[string]string{"5ms": "not a share"})
	check(t, Percent, map[string]float64{"0.7": 0.007, "0.7%": 0.007}, nil)
}

func TestWrittenValuesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := time.Duration(rapid.Int64Range(0, 1<<62).Draw(t, "duration"))
		if got, err := Duration(FormatDuration(d)); got != d {
			t.Errorf("%s = %d, %v; want %d", FormatDuration(d), got, err, d)
		}
		if got, err := DurationIn(Seconds(d), time.Second); got != d {
			t.Errorf("%s = %d, %v; want %d", Seconds(d), got, err, d)
		}
		v := rapid.Float64Range(0, 1e20).Draw(t, "number")
		for text, read := range map[string]func(string) (float64, error){FormatNumber(v): Number, FormatBandwidth(v): Bandwidth, FormatFraction(v): Fraction} {
			if got, err := read(text); got != v {
				t.Errorf("%s = %v, %v; want %v", text, got, err, v)
			}
		}
	})
}
