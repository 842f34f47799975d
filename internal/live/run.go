// Package live runs an emulated lab that can be watched and changed meanwhile.
package live

import (
	"context"
	"errors"
	"time"

	"github.com/ndnlab/ndnlab/internal/meter"
	"github.com/ndnlab/ndnlab/internal/plan"
)

// Options says where a lab runs and who hears of it. Any of the functions may
// be nil; no two are called at once.
type Options struct {
	Runtime string // a runtime's name; neither auto nor sim
	Shaper  string // auto (or empty), netem or userspace
	Listen  string // the live page's address; empty is a free port on loopback

	Notice    func(text string)           // a line for the user, such as the page's URL
	Progress  func(elapsed time.Duration) // since the start of the warm-up
	OnRequest func(*meter.Request)        // each finished request
}

// Run is one whole emulated run. It returns the counts and the shaper used.
// If the run breaks off after traffic has started, the report holds what there
// is, beside the error. Whatever happens, nothing is left.
func Run(_ context.Context, _ *plan.Lab, _ Options) (report *meter.Report, shaper string, err error) {
	return nil, "", errors.New("this build has no emulating runtime; use --runtime sim")
}
