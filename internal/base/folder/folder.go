// Package folder makes output folders, and writes files in them whole or not at all.
package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

const (
	parent = "results"
	stamp  = "20060102-150405"
)

// Make makes sure that dir exists and can be written. An empty dir stands for a
// new one, results/<name>-<time>. It returns the folder's path.
func Make(dir, name string) (string, error) {
	var err error
	if dir == "" {
		dir, err = makeNew(SafeName(name))
	} else {
		err = os.MkdirAll(dir, 0o777)
	}
	if err == nil {
		err = probe(dir)
	}
	if err != nil {
		return "", &problem.Error{File: dir, Cause: "cannot write to this folder: " + Cause(err).Error(), Remedy: "name another with --out"}
	}
	return dir, nil
}

func makeNew(name string) (string, error) {
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return parent, err
	}
	base := filepath.Join(parent, name+"-"+time.Now().Format(stamp))
	for dir, n := base, 2; ; dir, n = fmt.Sprintf("%s-%d", base, n), n+1 {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}

// probe writes a byte, because a full disk still lets an empty file be made.
func probe(dir string) error {
	f, err := os.CreateTemp(dir, tempPrefix)
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	_, err = f.Write([]byte{0})
	return err
}

// Latest finds the folder that Make last made for a name, or returns "".
func Latest(name string) (dir string) {
	own := regexp.MustCompile(`^` + regexp.QuoteMeta(SafeName(name)) + `-\d{8}-\d{6}(-\d+)?$`)
	entries, _ := os.ReadDir(parent) // if it cannot be read, none is found
	for _, e := range entries {
		if e.IsDir() && own.MatchString(e.Name()) {
			dir = filepath.Join(parent, e.Name())
		}
	}
	return dir
}

// SafeName turns any text into part of a file's name that no system or shell
// gives a meaning to: letters and digits of any script, and dashes.
func SafeName(text string) string {
	const longest = 40
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	if len(words) == 0 {
		return "lab"
	}
	name := []rune(strings.Join(words, "-"))
	return strings.TrimRight(string(name[:min(len(name), longest)]), "-")
}

// Exists reports whether anything has that path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
