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

	"golang.org/x/text/transform"

	"github.com/ndnlab/ndnlab/internal/problem"
)

// Read returns the text of a file of at most limit bytes, and a note if its
// encoding had to be guessed. A file that gzip packed is unpacked.
func Read(path string, limit int64) (text string, notes []string, err error) {
	f, err := open(path)
	if err != nil {
		return "", nil, err
	}
	defer f.Close()
	tooLarge := &problem.Error{File: path, Cause: fmt.Sprintf("the file is larger than the limit of %d MiB", limit>>20)}
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return "", nil, tooLarge
	}
	r, err := unpack(f)
	if err != nil {
		return "", nil, unreadable(path, err)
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
	decoder, notes, err := detect(file, bytes.NewReader(data))
	if err != nil {
		return "", nil, err
	}
	data, _, err = transform.Bytes(decoder, data)
	if err != nil {
		return "", nil, unreadable(file, err)
	}
	return string(data), notes, nil
}

// Open is Read for a file that is too large to load. It may pass over the file
// once to learn its encoding, so the file cannot be a pipe.
func Open(path string) (text io.ReadCloser, notes []string, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, nil, &problem.Error{File: path, Cause: "this is a pipe or a device, which cannot be read twice", Remedy: "save it as a file"}
	}
	f, err := open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() {
		if err != nil {
			f.Close()
		}
	}()
	r, err := unpack(f)
	if err != nil {
		return nil, nil, unreadable(path, err)
	}
	decoder, notes, err := detect(path, r)
	if err != nil {
		return nil, nil, err
	}
	if _, err = f.Seek(0, io.SeekStart); err == nil {
		r, err = unpack(f)
	}
	if err != nil {
		return nil, nil, unreadable(path, err)
	}
	return struct {
		io.Reader
		io.Closer
	}{transform.NewReader(r, decoder), f}, notes, nil
}

func open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, &problem.Error{File: path, Cause: "this is a folder", Remedy: "name a file in it"}
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return f, nil
}

func unpack(f io.Reader) (io.Reader, error) {
	r := bufio.NewReaderSize(f, 64<<10)
	if magic, _ := r.Peek(2); string(magic) == "\x1f\x8b" {
		return gzip.NewReader(r)
	}
	return r, nil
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
