//go:build !linux

package netns

import (
	"context"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

var errNotLinux = &problem.Error{Cause: "network namespaces need Linux", Remedy: "use --runtime sim, or a Linux machine"}

// Check implements runtime.Runtime.
func (*Runtime) Check(context.Context) (string, error) { return "", errNotLinux }

// Start implements runtime.Runtime.
func (*Runtime) Start(context.Context, *plan.Lab, runtime.Options) (runtime.Lab, error) {
	return nil, errNotLinux
}
