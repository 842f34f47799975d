package lab

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ndnlab/ndnlab/internal/problem"
)

// findings gathers what is wrong with a lab, and what its user should know.
type findings struct {
	faults   []*problem.Error
	others   []error // from the files that it names
	count    int     // of all faults, repeated and unlisted ones included
	compared int     // words, in search of suggestions
	notes    []string
}

// full reports that more faults would not be listed, so are not worth describing.
func (f *findings) full() bool { return len(f.faults)+len(f.others) >= maxFaults }

func (f *findings) refuse(at *value, cause, remedy string) {
	e := &problem.Error{File: at.from.name, Cause: cause, Remedy: remedy}
	if !at.from.flag {
		e.Line = int(at.line)
	}
	f.add(e)
}

func (f *findings) add(e *problem.Error) {
	f.count++
	if !f.full() && !slices.ContainsFunc(f.faults, func(o *problem.Error) bool { return *o == *e }) {
		f.faults = append(f.faults, e)
	}
}

// pass reports another package's error about what stands at at. One that has a
// place of its own keeps it.
func (f *findings) pass(at *value, key string, err error) {
	e, ok := errors.AsType[*problem.Error](err)
	switch {
	case !ok:
		f.refuse(at, key+": "+err.Error(), "")
	case e.File == "":
		f.refuse(at, key+": "+e.Cause, e.Remedy)
	case e.Line == 0 && err.Error() == e.Error():
		f.refuse(at, key+": "+e.File+": "+e.Cause, e.Remedy)
	default:
		f.keep(err)
	}
}

func (f *findings) keep(err error) {
	f.count++
	if !slices.ContainsFunc(f.others, func(o error) bool { return o.Error() == err.Error() }) {
		f.others = append(f.others, err)
	}
}

// unknown refuses a word that is none of the known ones.
func (f *findings) unknown(at *value, cause, word string, known []string) {
	if f.full() {
		f.count++
		return
	}
	if f.compared += len(known); f.compared > maxCompared {
		f.refuse(at, cause, "check its spelling")
		return
	}
	f.refuse(at, cause, problem.Suggest(shorten(word), known))
}

func (f *findings) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); len(f.notes) < maxFaults && !slices.Contains(f.notes, text) {
		f.notes = append(f.notes, text)
	}
}

// err joins the faults in the order of their lines.
func (f *findings) err() error {
	slices.SortStableFunc(f.faults, func(a, b *problem.Error) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	var all []error
	for _, e := range f.faults {
		all = append(all, e)
	}
	all = append(all, f.others...)
	if f.full() {
		all = append(all, &problem.Error{Cause: fmt.Sprintf("stopped after %d faults", maxFaults), Remedy: "mend these and try again"})
	}
	return errors.Join(all...)
}

func shorten(text string) string {
	const most = 80
	n := 0
	for i := range text {
		if n++; n > most {
			return text[:i] + "…"
		}
	}
	return text
}

func quote(text string) string { return strconv.Quote(shorten(text)) }

func (f *findings) noteAll(notes []string) {
	for _, note := range notes {
		f.note("%s", note)
	}
}
