package standalone

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Dedicate tunes the Go runtime for a process that is one forwarder and nothing
// else, as the environment does for a lab's router.
func Dedicate() {
	runtime.GOMAXPROCS(1)
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(25)
	}
}
