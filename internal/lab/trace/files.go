package trace

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// Expand returns the file that has a name, or else those that it matches as a
// glob, with numbers in their order: part2 before part10.
func Expand(pattern string) ([]string, error) {
	if _, err := os.Stat(pattern); err == nil || !strings.ContainsAny(pattern, "*?[") {
		return []string{pattern}, nil
	}
	// The folders of a lab's own path may have brackets in their names.
	dir := filepath.Dir(pattern)
	for _, err := os.Stat(dir); err != nil && dir != filepath.Dir(dir); _, err = os.Stat(dir) {
		dir = filepath.Dir(dir)
	}
	rest, _ := filepath.Rel(dir, pattern)                      // dir is a part of it
	paths, _ := fs.Glob(os.DirFS(dir), filepath.ToSlash(rest)) // a bad pattern matches nothing
	if len(paths) == 0 {
		return nil, &problem.Error{File: pattern, Cause: "no file matches this pattern", Remedy: "check the path"}
	}
	padded := func(path string) string {
		return digitRun().ReplaceAllStringFunc(path, func(n string) string { return fmt.Sprintf("%020s", n) })
	}
	slices.SortStableFunc(paths, func(a, b string) int { return strings.Compare(padded(a), padded(b)) })
	for i := range paths {
		paths[i] = filepath.Join(dir, paths[i])
	}
	return paths, nil
}

var digitRun = textfile.Pattern(`\d+`)

// part is one file of a trace.
type part struct {
	Part
	size    int64
	changed int64
}

func expandAll(patterns []Part) (parts []part, err error) {
	for _, pattern := range patterns {
		paths, err := Expand(pattern.Path)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			p := part{Part: Part{path, pattern.Consumer}}
			if info, err := os.Stat(path); err == nil { // or else opening it says why not
				p.size, p.changed = info.Size(), info.ModTime().UnixNano()
			}
			parts = append(parts, p)
		}
	}
	return parts, nil
}
