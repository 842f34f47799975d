// Package netns is a runtime.
package netns

import (
	"context"
	"errors"

	"github.com/ndnlab/ndnlab/internal/runtime"
)

type pending struct{ runtime.Runtime }

// New returns the runtime.
func New() runtime.Runtime { return pending{} }

func (pending) Name() string { return "netns" }

func (pending) Check(context.Context) (string, error) {
	return "", errors.New("this build has no netns runtime")
}
