package progress

import (
	"strings"
	"testing"
	"time"
)

// play runs a job of that length on a clock of its own.
func play(columns int, length time.Duration) (*Bar, *strings.Builder) {
	out := &strings.Builder{}
	now := time.Unix(1, 0)
	b := &Bar{out: out, columns: func() int { return columns }, now: func() time.Time { return now }}
	for step := range 1000 {
		b.Set(float64(step)/1000, "measuring")
		now = now.Add(length / 1000)
	}
	return b, out
}

func TestTerminalGetsOneLineWithTimeLeft(t *testing.T) {
	b, out := play(80, 200*time.Second)
	if want := "\r[===============               ]  50%  measuring, 1m40s left"; !strings.Contains(out.String(), want) || strings.Contains(out.String(), "\n") {
		t.Errorf("no %q, or more than a line", want)
	}
	out.Reset()
	b.Notice("hello")
	if got := out.String(); !strings.HasPrefix(got, "\r          ") || !strings.HasSuffix(got, " \rhello\n") {
		t.Errorf("a notice does not wipe the bar: %q", got)
	}
}

func TestBarFitsANarrowTerminal(t *testing.T) {
	_, out := play(20, time.Minute)
	for line := range strings.SplitSeq(out.String(), "\r") {
		if len([]rune(line)) >= 20 {
			t.Fatalf("%q would wrap", line)
		}
	}
}

func TestLogGetsFewLines(t *testing.T) {
	for length, want := range map[time.Duration][2]int{time.Second: {0, 0}, 30 * time.Second: {3, 6}, 24 * time.Hour: {10, 50}} {
		_, out := play(0, length)
		if n := strings.Count(out.String(), " left\n"); n < want[0] || n > want[1] || strings.Contains(out.String(), "\r") {
			t.Errorf("a job of %v wrote:\n%s", length, out)
		}
	}
}
