package runtime

import (
	"runtime/debug"
	"sync"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
)

// stock is false in another program, whose schemes may rely on any of its packages' init.
var stock = sync.OnceValue(func() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && info.Path == "github.com/ndnlab/ndnlab/cmd/ndnlab"
})

// Environment is what every router's process is given.
func Environment() []string {
	// Packets allocate nothing, so collecting early costs little. By default garbage would first grow to 4 MB.
	// Any lower, and an idle router would collect once, which takes 0.5 MB of the runtime's tables.
	env := []string{"GOMAXPROCS=1", "GOGC=32"}
	if stock() && reexec.EarlyIsEnough() {
		env = append(env, reexec.Early+"=1")
	}
	return env
}
