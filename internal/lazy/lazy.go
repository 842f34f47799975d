// Package lazy puts off work that every router would otherwise do at its start,
// since routers are the same executable.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp compiles a constant expression at its first use.
func Regexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
