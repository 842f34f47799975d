//go:build !linux

package peers

import "testing"

// Isolate skips the test, which needs a network namespace.
func Isolate(t testing.TB) { t.Skip("network namespaces need Linux") }
