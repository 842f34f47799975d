package trace

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// inMemory is how much a spool holds before it moves to a file.
const inMemory = 1 << 20

// spool is bytes that are written once and then read, by several readers at once.
// Its file has no name, so it is gone however the process ends.
type spool struct {
	pending []byte // follows what the file has
	file    *os.File
	filed   int64
	err     error
}

func (s *spool) size() int64 { return s.filed + int64(len(s.pending)) }

// spill is called after an append to pending.
func (s *spool) spill() {
	if len(s.pending) < inMemory {
		return
	}
	if s.file == nil && s.err == nil {
		s.file, s.err = nameless()
	}
	if s.err == nil {
		_, s.err = s.file.Write(s.pending)
	}
	s.filed, s.pending = s.size(), s.pending[:0]
}

func nameless() (*os.File, error) {
	const deleteOnClose = 0x04000000
	path, flags := filepath.Join(os.TempDir(), "ndnlab-trace-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL
	if runtime.GOOS == "windows" {
		return os.OpenFile(path, flags|deleteOnClose, 0o600)
	}
	defer os.Remove(path)
	return os.OpenFile(path, flags, 0o600)
}

func (s *spool) fault() error {
	if s.err == nil {
		return nil
	}
	return &problem.Error{Cause: "cannot keep the trace's rows in a temporary file: " + s.err.Error(), Remedy: "set TMPDIR to a folder with room for 10 bytes a request"}
}

// readAt fills p, or as much as there is.
func (s *spool) readAt(p []byte, at int64) (n int, err error) {
	if at < s.filed {
		if n, err = s.file.ReadAt(p[:min(int64(len(p)), s.filed-at)], at); err != nil {
			return n, fmt.Errorf("reading a trace's temporary file: %w", err)
		}
	}
	if at += int64(n); at >= s.filed {
		n += copy(p[n:], s.pending[at-s.filed:])
	}
	return n, nil
}

func (s *spool) close() {
	if s.file != nil {
		s.file.Close()
	}
}

// window reads a part of a spool in order.
type window struct {
	spool     *spool
	from, end int64
	buffer    []byte
	data      []byte // read and not yet used
	err       error
}

func (s *spool) window(from, to int64, size int) window {
	return window{spool: s, from: from, end: to, buffer: make([]byte, size)}
}

// need makes data at least n bytes long, or all that is left. It reports whether there is any.
func (w *window) need(n int) bool {
	if len(w.data) < n && w.from < w.end {
		if n > len(w.buffer) {
			w.buffer = make([]byte, n)
		}
		kept := copy(w.buffer, w.data)
		var read int
		read, w.err = w.spool.readAt(w.buffer[kept:min(int64(len(w.buffer)), int64(kept)+w.end-w.from)], w.from)
		w.from, w.data = w.from+int64(read), w.buffer[:kept+read]
	}
	return len(w.data) > 0 && w.err == nil
}

// number is binary.Uvarint for bytes that are known to be whole, in a form that is inlined.
func number(b []byte) (n uint64, rest []byte) {
	for i := 0; ; i++ {
		if n |= uint64(b[i]&0x7f) << (7 * i & 63); b[i] < 0x80 {
			return n, b[i+1:]
		}
	}
}
