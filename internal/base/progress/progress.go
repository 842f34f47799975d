// Package progress shows how far a long job has got: as a bar on a terminal,
// and otherwise as a line now and then.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/ndnlab/ndnlab/internal/base/table"
)

const (
	redrawEvery = 100 * time.Millisecond
	firstLine   = 5 * time.Second
)

// Bar is safe for concurrent use.
type Bar struct {
	mu      sync.Mutex
	out     io.Writer
	columns func() int // 0 when out is no terminal
	now     func() time.Time

	start, next time.Time
	moved       time.Time // when the fraction was last seen at from
	from        float64   // the fraction at the start
	shown       int       // cells of the bar on the screen
}

// New returns a bar that shows nothing until Set is called.
func New(out io.Writer) *Bar {
	return &Bar{out: out, now: time.Now, columns: func() int {
		file, ok := out.(*os.File)
		if !ok || !term.IsTerminal(int(file.Fd())) {
			return 0
		}
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
			return columns
		}
		return 80
	}}
}

// Set says that a fraction of the job is done, and what is going on.
func (b *Bar) Set(fraction float64, doing string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	now := b.now()
	if now.Before(b.next) {
		return
	}
	if b.start.IsZero() {
		b.start, b.from = now, fraction
	}
	fraction = min(max(fraction, 0), 1)
	if fraction <= b.from {
		b.moved = now
	}
	spent, moving := now.Sub(b.start), now.Sub(b.moved)
	text := fmt.Sprintf("%3d%%  %s", int(100*fraction), doing)
	if gained := fraction - b.from; gained > 0 && fraction < 1 && moving >= time.Second {
		text += ", " + Seconds(moving.Seconds()*(1-fraction)/gained) + " left"
	}
	columns := b.columns()
	if columns == 0 {
		// The gaps grow, so that a job of a day takes a few dozen lines.
		if b.next = now.Add(max(firstLine, spent/4)); spent > 0 && fraction < 1 {
			fmt.Fprintln(b.out, text)
		}
		return
	}
	b.next = now.Add(redrawEvery)
	if length := min(30, columns-50); length >= 10 {
		filled := int(fraction * float64(length))
		text = "[" + strings.Repeat("=", filled) + strings.Repeat(" ", length-filled) + "] " + text
	}
	text = table.Cut(text, max(columns-1, 8))
	fmt.Fprint(b.out, "\r"+text+strings.Repeat(" ", max(b.shown-table.Width(text), 0)))
	b.shown = table.Width(text)
}

// Notice prints a line in the bar's place.
func (b *Bar) Notice(text string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
	fmt.Fprintln(b.out, text)
}

// Clear takes the bar off the screen.
func (b *Bar) Clear() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
}

func (b *Bar) erase() {
	if b.shown > 0 {
		fmt.Fprint(b.out, "\r"+strings.Repeat(" ", b.shown)+"\r")
		b.shown = 0
	}
}

// Seconds writes a time to wait, no more exactly than anyone needs.
func Seconds(seconds float64) string {
	s := int64(min(seconds, 1e12) + 0.5)
	switch {
	case s < 60:
		return fmt.Sprintf("%ds", s)
	case s < 3600:
		return fmt.Sprintf("%dm%02ds", s/60, s%60)
	}
	return fmt.Sprintf("%dh%02dm", s/3600, s%3600/60)
}
