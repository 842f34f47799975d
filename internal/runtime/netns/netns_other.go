//go:build !linux

package netns

import (
	"context"

	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/problem"
	"github.com/ndnlab/ndnlab/internal/runtime"
)

var errNotLinux = &problem.Error{Cause: "network namespaces need Linux", Remedy: "use --runtime sim, or a Linux machine"}

// Check implements runtime.Runtime.
func (*Runtime) Check(context.Context) (string, error) { return "", errNotLinux }

// Start implements runtime.Runtime.
func (*Runtime) Start(context.Context, *plan.Lab, runtime.Options) (runtime.Lab, error) {
	return nil, errNotLinux
}
