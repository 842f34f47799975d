package textfile

import (
	"regexp"
	"sync"
)

// Pattern compiles a constant expression at its first use, since every router
// is this executable too, and would otherwise do that at its start.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
