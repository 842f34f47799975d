//go:build !linux

package wiring

import "context"

// Local is the Wirer in this process, which only Linux has.
type Local struct{ Wirer }

// Reaches reports whether this process sees a router's, and may wire it.
func Reaches(context.Context, Process) bool { return false }

// Close lets go of the namespaces.
func (*Local) Close() error { return nil }
