// Package problem describes bad input: where it is, why, and what to do.
// A command that fails with one exits with status 2.
package problem

import (
	"errors"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Error is one fault in a user's input. Several are joined with errors.Join.
type Error struct {
	File   string // or the flag that carried the input; empty when neither applies
	Line   int    // 0 when the fault has no one line
	Cause  string
	Remedy string
}

func (e *Error) Error() string {
	text := e.Cause
	if e.Remedy != "" {
		text += "; " + e.Remedy
	}
	switch {
	case e.File == "":
		return text
	case e.Line == 0:
		return e.File + ": " + text
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, text)
}

// Is reports whether err holds an Error.
func Is(err error) bool {
	_, ok := errors.AsType[*Error](err)
	return ok
}

// Suggest is the remedy for an unknown word: the nearest known one, if any is
// near, and the list.
func Suggest(word string, known []string) string {
	const listed = 40
	if len(known) == 0 {
		return "there are none"
	}
	list := "known: " + strings.Join(known[:min(len(known), listed)], ", ")
	if len(known) > listed {
		list += fmt.Sprintf(" and %d more", len(known)-listed)
	}
	best, least := "", min(len(word)/3+2, 5)
	for _, k := range known {
		if max(len(k)-len(word), len(word)-len(k)) >= least {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(k)); d < least {
			best, least = k, d
		}
	}
	if best == "" {
		return list
	}
	return fmt.Sprintf("did you mean %q? (%s)", best, list)
}

// Explain returns the cause and remedy of bad input, and otherwise the error's text.
func Explain(err error) (cause, remedy string) {
	if p, ok := errors.AsType[*Error](err); ok {
		return p.Cause, p.Remedy
	}
	return err.Error(), ""
}
