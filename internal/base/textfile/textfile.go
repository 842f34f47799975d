// Package textfile reads text as people save it, and gives UTF-8 with no
// byte-order mark, whose lines end in \n.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// Read returns the text of a file of at most limit bytes, and a note if its
// encoding had to be guessed. A file that gzip packed is unpacked.
func Read(path string, limit int64) (text string, notes []string, err error) {
	f, r, err := open(path)
	if err != nil {
		return "", nil, err
	}
	defer f.Close()
	tooLarge := &problem.Error{File: path, Cause: fmt.Sprintf("the file is larger than the limit of %d MiB", limit>>20)}
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return "", nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err != nil {
		return "", nil, unreadable(path, err)
	}
	if int64(len(data)) > limit {
		return "", nil, tooLarge
	}
	return Decode(path, data)
}

// Decode is Read for a file's content.
func Decode(file string, data []byte) (text string, notes []string, err error) {
	found, notes, err := detect(file, bytes.NewReader(data))
	if err != nil {
		return "", nil, err
	}
	data, _, err = transform.Bytes(decoder(found), data)
	if err != nil {
		return "", nil, unreadable(file, err)
	}
	return string(data), notes, nil
}

// File is text that is too large to load, and whose encoding is known.
type File struct {
	path     string
	encoding encoding.Encoding
}

// Inspect passes over a file once to learn its encoding, so the file cannot be a pipe.
func Inspect(path string) (file *File, notes []string, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, nil, &problem.Error{File: path, Cause: "this is a pipe or a device, which cannot be read twice", Remedy: "save it as a file"}
	}
	f, r, err := open(path)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	found, notes, err := detect(path, r)
	return &File{path, found}, notes, err
}

// Open streams the text from its start.
func (file *File) Open() (io.ReadCloser, error) {
	f, r, err := open(file.path)
	if err != nil {
		return nil, err
	}
	return struct {
		io.Reader
		io.Closer
	}{transform.NewReader(r, decoder(file.encoding)), f}, nil
}

func decoder(from encoding.Encoding) transform.Transformer {
	return transform.Chain(from.NewDecoder(), &newlines{})
}

// open also returns the file's content, unpacked.
func open(path string) (*os.File, io.Reader, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, nil, &problem.Error{File: path, Cause: "this is a folder", Remedy: "name a file in it"}
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, unreadable(path, err)
	}
	r := bufio.NewReaderSize(f, 64<<10)
	if magic, _ := r.Peek(2); string(magic) != "\x1f\x8b" {
		return f, r, nil
	}
	unpacked, err := gzip.NewReader(r)
	if err != nil {
		f.Close()
		return nil, nil, unreadable(path, err)
	}
	return f, unpacked, nil
}

func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &problem.Error{File: path, Cause: "no such file", Remedy: "check the path"}
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return &problem.Error{File: path, Cause: "cannot read the file: " + err.Error()}
}
