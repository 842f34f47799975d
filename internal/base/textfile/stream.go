package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

const headSize = 1 << 20

// Stream is the content of a file, unpacked. Its errors are for the user.
type Stream struct {
	// Head is the content's start, or all of it. Reading gives it again.
	Head []byte
	// Packing is gzip, zstd, xz, bzip2 or nothing.
	Packing string
	File    *os.File
	Size    int64 // of the file

	path    string
	content io.Reader
	release func()
}

// Open opens a file. It refuses what was downloaded in place of the one that was meant.
func Open(path string) (s *Stream, err error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, &problem.Error{File: path, Cause: "this is a folder", Remedy: "name a file in it"}
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	s = &Stream{File: f, path: path, release: func() {}}
	if info, err := f.Stat(); err == nil {
		s.Size = info.Size()
	}
	if err = s.unpack(bufio.NewReaderSize(f, 64<<10)); err != nil {
		err = s.fault(err)
	} else if s.Head, err = io.ReadAll(io.LimitReader(s, headSize)); err == nil {
		s.content, err = io.MultiReader(bytes.NewReader(s.Head), s.content), s.impostor()
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Stream) unpack(r *bufio.Reader) (err error) {
	magic, _ := r.Peek(10) // an error comes again when the content is read
	has := func(at int, text string) bool { return len(magic) > at && bytes.HasPrefix(magic[at:], []byte(text)) }
	switch {
	case has(0, "\x1f\x8b"):
		s.Packing = "gzip"
		s.content, err = gzip.NewReader(r)
	case has(0, "\x28\xb5\x2f\xfd"), has(0, "\x50\x2a\x4d\x18"):
		s.Packing = "zstd"
		var d *zstd.Decoder
		if d, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31)); err == nil {
			s.content, s.release = d, d.Close
		}
	case has(0, "\xfd7zXZ\x00"):
		if s.Packing = "xz"; s.endsLikeXZ() {
			s.content, err = xz.NewReader(r)
		} else {
			err = io.ErrUnexpectedEOF
		}
	case has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P")):
		s.Packing, s.content = "bzip2", bzip2.NewReader(r)
	default:
		s.content = r
	}
	return err
}

// endsLikeXZ is needed because the library takes a file that is cut between two blocks for whole.
func (s *Stream) endsLikeXZ() bool {
	tail := make([]byte, min(s.Size, 4096))
	_, err := s.File.ReadAt(tail, s.Size-int64(len(tail)))
	return err != nil || s.Size == 0 || bytes.HasSuffix(bytes.TrimRight(tail, "\x00"), []byte("YZ"))
}

var webPage = Pattern(`(?i)^(\x{feff})?\s*(<!--[^>]*>\s*)*<(!doctype html|html[\s>]|head>|body[\s>])`)

func (s *Stream) impostor() error {
	e := &problem.Error{File: s.path}
	switch head := s.Head[:min(len(s.Head), 1024)]; {
	case bytes.HasPrefix(head, []byte("version https://git-lfs.")):
		e.Cause, e.Remedy = "this is a Git LFS pointer, and not the file that it stands for", "fetch that with git lfs pull"
	case bytes.ContainsRune(head, '<') && webPage().Match(head):
		e.Cause, e.Remedy = "this is an HTML page, as a failed download leaves", "download the raw file again"
	case len(head) > 262 && string(head[257:262]) == "ustar":
		e.Cause, e.Remedy = "this is a tar archive", "unpack it, and name the files in it"
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		e.Cause, e.Remedy = "this is not a text file, but a zip archive or a spreadsheet", "unpack it, or save it as CSV"
	default:
		return nil
	}
	return e
}

func (s *Stream) Read(p []byte) (int, error) {
	n, err := s.content.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = s.fault(err)
	}
	return n, err
}

func (s *Stream) fault(err error) error {
	switch {
	case s.Packing == "":
		return unreadable(s.path, err)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return &problem.Error{File: s.path, Cause: "cannot read the file: the " + s.Packing + " archive is cut off", Remedy: "download or copy it again"}
	}
	return &problem.Error{File: s.path, Cause: "cannot read the file: the " + s.Packing + " archive is damaged or cut off (" + err.Error() + ")", Remedy: "download or copy it again"}
}

// Passed is how many of the file's bytes have been read.
func (s *Stream) Passed() int64 {
	at, _ := s.File.Seek(0, io.SeekCurrent) // 0 will do for progress
	return at
}

// Close closes the file.
func (s *Stream) Close() {
	s.release()
	s.File.Close()
}
