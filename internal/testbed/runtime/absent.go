package runtime

import "errors"

// ErrAbsent is inside an error which says that this user has no such runtime
// at all, and so no lab in it.
var ErrAbsent = errors.New("the runtime is absent")

// Absent returns err, which then also is ErrAbsent.
func Absent(err error) error { return absent{err} }

type absent struct{ error }

func (a absent) Unwrap() []error { return []error{a.error, ErrAbsent} }
