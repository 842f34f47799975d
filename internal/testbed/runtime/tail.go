package runtime

import (
	"bytes"
	"strings"
	"sync"
	"time"
)

const tailSize = 32 << 10

// Tail keeps the last lines written to it, in bounded memory.
type Tail struct {
	mu    sync.Mutex
	text  []byte
	end   sync.Once
	ended chan struct{}
}

// NewTail returns an empty Tail.
func NewTail() *Tail { return &Tail{ended: make(chan struct{})} }

func (t *Tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p...)
	if len(t.text) > 2*tailSize {
		kept := t.text[len(t.text)-tailSize:]
		if _, lines, _ := bytes.Cut(kept, []byte("\n")); len(lines) > 0 {
			kept = lines
		}
		t.text = bytes.Clone(kept)
	}
	return len(p), nil
}

// End says that the writer has gone.
func (t *Tail) End() { t.end.Do(func() { close(t.ended) }) }

// String is the text so far.
func (t *Tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.text)
}

// Last returns the last n lines of a process that has failed. It waits a
// moment for them, because its stream can end before its last words arrive.
func (t *Tail) Last(n int) string {
	select {
	case <-t.ended:
	case <-time.After(time.Second):
	}
	lines := strings.Split(strings.TrimSpace(t.String()), "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "\n")
}
