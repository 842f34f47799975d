package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// Findings gathers what is wrong with a lab, and what its user should know.
type Findings struct {
	Faults   []*problem.Error
	Others   []error // from the files that it names
	Count    int     // of all faults, repeated and unlisted ones included
	Compared int     // words, in search of suggestions
	Notes    []string
}

// Full reports that more faults would not be listed, so are not worth describing.
func (f *Findings) Full() bool { return len(f.Faults)+len(f.Others) >= MaxFaults }

// Refuse records a fault of what stands at at.
func (f *Findings) Refuse(at *Value, cause, remedy string) {
	e := &problem.Error{File: at.From.Name, Cause: cause, Remedy: remedy}
	if !at.From.Flag {
		e.Line = int(at.Line)
	}
	f.Add(e)
}

// Add records a fault, and lists it unless it is a repeat.
func (f *Findings) Add(e *problem.Error) {
	f.Count++
	if !f.Full() && !slices.ContainsFunc(f.Faults, func(o *problem.Error) bool { return *o == *e }) {
		f.Faults = append(f.Faults, e)
	}
}

// Pass reports another package's error about what stands at at. One that has a
// place of its own keeps it.
func (f *Findings) Pass(at *Value, key string, err error) {
	e, ok := errors.AsType[*problem.Error](err)
	switch {
	case !ok:
		f.Refuse(at, key+": "+err.Error(), "")
	case e.File == "":
		f.Refuse(at, key+": "+e.Cause, e.Remedy)
	case e.Line == 0 && err.Error() == e.Error():
		f.Refuse(at, key+": "+e.File+": "+e.Cause, e.Remedy)
	default:
		f.Keep(err)
	}
}

// Keep records an error from another file.
func (f *Findings) Keep(err error) {
	f.Count++
	if !slices.ContainsFunc(f.Others, func(o error) bool { return o.Error() == err.Error() }) {
		f.Others = append(f.Others, err)
	}
}

// Unknown refuses a word that is none of the known ones.
func (f *Findings) Unknown(at *Value, cause, word string, known []string) {
	if f.Full() {
		f.Count++
		return
	}
	if f.Compared += len(known); f.Compared > MaxCompared {
		f.Refuse(at, cause, "check its spelling")
		return
	}
	f.Refuse(at, cause, problem.Suggest(Shorten(word), known))
}

// Note records something that the user should know, once.
func (f *Findings) Note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); len(f.Notes) < MaxFaults && !slices.Contains(f.Notes, text) {
		f.Notes = append(f.Notes, text)
	}
}

// Err joins the faults in the order of their lines.
func (f *Findings) Err() error {
	slices.SortStableFunc(f.Faults, func(a, b *problem.Error) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	var all []error
	for _, e := range f.Faults {
		all = append(all, e)
	}
	all = append(all, f.Others...)
	if f.Full() {
		all = append(all, &problem.Error{Cause: fmt.Sprintf("stopped after %d faults", MaxFaults), Remedy: "mend these and try again"})
	}
	return errors.Join(all...)
}

// Shorten cuts a user's text to what a message can hold.
func Shorten(text string) string {
	const most = 80
	n := 0
	for i := range text {
		if n++; n > most {
			return text[:i] + "…"
		}
	}
	return text
}

// Quote shortens and quotes.
func Quote(text string) string { return strconv.Quote(Shorten(text)) }

// NoteAll records another package's notes.
func (f *Findings) NoteAll(notes []string) {
	for _, note := range notes {
		f.Note("%s", note)
	}
}
