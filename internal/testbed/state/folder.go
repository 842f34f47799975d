// Package state is a user's record of the labs running on this machine. A name
// is held by a file lock, so it is free again however its holder ends.
package state

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

const variable = "NDNLAB_STATE"

// location is not under the home folder, which several machines may share.
func location() string {
	dir := os.Getenv(variable)
	if dir == "" {
		return defaultLocation()
	}
	if abs, err := filepath.Abs(dir); err == nil {
		return abs
	}
	return dir
}

// Dir returns the state folder, which it creates.
func Dir() (string, error) {
	dir := location()
	err := os.MkdirAll(dir, 0o700)
	if err == nil && os.Getenv(variable) == "" {
		err = private(dir)
	}
	if err != nil {
		return "", unusable(err)
	}
	return dir, nil
}

func unusable(err error) error {
	return &problem.Error{Cause: "cannot keep the state of running labs: " + err.Error(), Remedy: "set " + variable + " to a folder of your own"}
}

// Owner tells this state folder from any other, so that users who share an
// engine can give their labs the same name.
func Owner() string {
	host, _ := os.Hostname()
	return digest(host + "\x00" + location())
}

// Key is a lab's name made fit for a file or container: a readable part, then
// a digest that keeps different names apart.
func Key(name string) string { return Slug(name) + "-" + digest(name) }

// Slug is a short likeness of any text, in ASCII letters, digits and '_'.
func Slug(text string) string {
	slug := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, text)
	return slug[:min(len(slug), 24)]
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%x", sum[:6])
}
