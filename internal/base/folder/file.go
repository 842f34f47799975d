package folder

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File is a file being written. It has its name only once it is whole.
type File struct {
	*bufio.Writer
	temp *os.File
	path string
}

const tempPrefix = ".ndnlab-writing-"

// Unfinished reports whether a name is that of a file that was never committed.
func Unfinished(name string) bool { return strings.HasPrefix(name, tempPrefix) }

// Begin starts a file, which Commit or Discard must end.
func Begin(path string) (*File, error) {
	temp, err := os.OpenFile(filepath.Join(filepath.Dir(path), tempPrefix+rand.Text()[:12]), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, failed(path, err)
	}
	return &File{bufio.NewWriterSize(temp, 1<<16), temp, path}, nil
}

// Commit gives the file its name, or removes it if any write failed.
func (f *File) Commit() error {
	defer f.Discard()
	for _, step := range []func() error{f.Flush, f.temp.Sync, f.temp.Close, func() error { return os.Rename(f.temp.Name(), f.path) }} {
		if err := step(); err != nil {
			return failed(f.path, err)
		}
	}
	return nil
}

// Discard removes the file unless it was committed.
func (f *File) Discard() {
	f.temp.Close()
	os.Remove(f.temp.Name())
}

// Write replaces the file at path with what write writes, or leaves it as it was.
func Write(path string, write func(io.Writer) error) error {
	f, err := Begin(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := write(f); err != nil {
		if cause := f.Flush(); cause != nil {
			return failed(path, cause)
		}
		return err
	}
	return f.Commit()
}

// Gzip compresses what write writes.
func Gzip(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		return cmp.Or(write(packed), packed.Close())
	}
}

// JSON writes a value for people and programs alike.
func JSON[T any](value T) func(io.Writer) error {
	return func(w io.Writer) error {
		enc := json.NewEncoder(w)
		enc.SetEscapeHTML(false)
		enc.SetIndent("", "  ")
		return enc.Encode(value)
	}
}

// Copy is Write for the content of another file.
func Copy(to, from string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	return Write(to, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
}

// WriteBytes is Write for content that is at hand.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func failed(path string, err error) error { return fmt.Errorf("cannot write %s: %w", path, Cause(err)) }

// Cause strips an error of the path that it names.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
