package tracefile

import (
	"io"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

const maxLine = 64 << 10

type line struct {
	number  int
	text    string
	tooLong bool // so the text is only its start
}

// lines cuts text into lines. They are parts of large strings, which spares an allocation for each.
type lines struct {
	text   io.Reader
	buffer []byte
	rest   string
	ended  bool
	number int
	err    error
}

// next returns false at the end, or with err set.
func (s *lines) next() (l line, ok bool) {
	for {
		text, rest, whole := strings.Cut(s.rest, "\n")
		if whole || s.ended {
			s.number++
			s.rest = rest
			return line{s.number, text[:min(len(text), maxLine)], len(text) >= maxLine}, whole || text != ""
		}
		s.buffer = slices.Grow(append(s.buffer[:0], text[:min(len(text), maxLine)]...), 4*maxLine)
		n, err := io.ReadFull(s.text, s.buffer[len(s.buffer):cap(s.buffer)])
		if s.rest, s.ended = string(s.buffer[:len(s.buffer)+n]), err != nil; problem.Is(err) {
			s.rest, s.err = "", err
		}
	}
}
