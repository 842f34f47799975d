package runtime

import (
	"runtime/debug"

	"github.com/ndnlab/ndnlab/internal/reexec"
)

// Environment is what every router's process is given.
func Environment() []string {
	// Packets allocate nothing, so collecting early costs little. By default garbage would first grow to 4 MB.
	env := []string{"GOMAXPROCS=1", "GOGC=25"}
	// Another program's schemes may rely on any of its packages' init.
	if info, ok := debug.ReadBuildInfo(); ok && info.Path == "github.com/ndnlab/ndnlab/cmd/ndnlab" && reexec.EarlyIsEnough() {
		env = append(env, reexec.Early+"=1")
	}
	return env
}
