package experiment

import (
	"bytes"
	"fmt"
	"hash/fnv"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/version"
	"github.com/ndnlab/ndnlab/internal/lab"
)

// resolved is the lab's text, which is the same only for the same experiment.
// The lab merely names its traces, so in a sweep a comment tells what they hold.
func resolved(l *lab.Lab) ([]byte, error) {
	text := l.Resolved()
	if len(l.Points) == 1 || !bytes.Contains(text, []byte("trace")) {
		return text, nil
	}
	keys := slices.DeleteFunc(slices.Clone(l.Keys), func(key string) bool { return !strings.HasPrefix(key, "trace") })
	for _, points := range result.Split(l.Points, func(p lab.Point) string { return result.Params(p.Params).ID(keys) }) {
		p, err := l.Plan(points[0])
		if err != nil {
			return nil, err
		}
		if p.Trace == nil {
			continue
		}
		sum := fnv.New64a()
		for arrival, err := range p.Trace {
			if err != nil {
				return nil, err
			}
			fmt.Fprintln(sum, arrival.At.Nanoseconds(), arrival.Router, arrival.Catalog, arrival.Object)
		}
		text = fmt.Appendf(text, "# The trace's requests have the checksum %x.\n", sum.Sum(nil))
	}
	return text, nil
}

// resume returns the folder's finished runs, if they are this experiment's.
func (f *Folder) resume(e *experiment) (finished []result.Run, err error) {
	before, err := os.ReadFile(f.path(labFile))
	if err != nil {
		return nil, err
	}
	now, err := resolved(e.lab)
	if err != nil {
		return nil, err
	}
	if line, was, is := firstDifference(string(before), string(now)); line > 0 {
		return nil, &problem.Error{
			File: f.path(labFile), Line: line,
			Cause:  fmt.Sprintf("the lab has changed since these runs were made: %q is now %q", was, is),
			Remedy: "resume with the same lab and flags, or start afresh in another folder",
		}
	}
	if len(result.Files(f.Dir)) > 0 {
		saved, err := result.Read(f.Dir)
		if err != nil {
			return nil, err
		}
		if finished, err = f.reusable(e, saved.Runs); err != nil {
			return nil, err
		}
	}
	e.notice(fmt.Sprintf("resuming %s: %d of %d runs are done", f.Dir, len(finished), len(e.runs)))
	if len(finished) > 0 && finished[0].Version != version.String() {
		e.notice(fmt.Sprintf("those were made by ndnlab %s, and this is %s", finished[0].Version, version.String()))
	}
	f.removeLeftovers()
	return finished, os.MkdirAll(f.path(result.Pieces), 0o777)
}

func (f *Folder) reusable(e *experiment, saved []result.Run) (finished []result.Run, err error) {
	last := 0
	for _, run := range saved {
		i := run.Number - 1
		if i < last || i >= len(e.runs) || run.Seed != e.lab.Points[i].Seed || run.Params.ID(e.lab.Keys) != result.Params(e.lab.Points[i].Params).ID(e.lab.Keys) {
			return nil, &problem.Error{File: f.Dir, Cause: fmt.Sprintf("run %d in this folder is none of this lab's", run.Number), Remedy: "start afresh in another folder"}
		}
		if last = run.Number; run.Partial {
			continue
		}
		if run.Runtime != e.Runtime {
			return nil, &problem.Error{File: f.Dir, Cause: fmt.Sprintf("the runs in this folder were made in %s, not %s", run.Runtime, e.Runtime), Remedy: "add --runtime " + run.Runtime}
		}
		finished = append(finished, run)
	}
	return finished, nil
}

// removeLeftovers removes the files that a killed run was still writing.
func (f *Folder) removeLeftovers() {
	entries, _ := os.ReadDir(f.Dir) // they do no harm if they stay
	for _, entry := range entries {
		if folder.Unfinished(entry.Name()) {
			os.Remove(filepath.Join(f.Dir, entry.Name()))
		}
	}
}

// firstDifference returns line 0 for equal texts.
func firstDifference(a, b string) (line int, inA, inB string) {
	for line = 1; a != "" || b != ""; line++ {
		inA, a, _ = strings.Cut(a, "\n")
		inB, b, _ = strings.Cut(b, "\n")
		if inA != inB {
			return line, strings.TrimSpace(inA), strings.TrimSpace(inB)
		}
	}
	return 0, "", ""
}
