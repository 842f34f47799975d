// Package daemon runs a host in real time, over UDP: as one router of an
// emulated lab, or alone as a forwarder.
package daemon

import (
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/ndnlab/ndnlab/internal/reexec"
)

func init() {
	reexec.Register(reexec.Router, func([]string) error {
		stream, err := takeStdio()
		if err != nil {
			return err
		}
		Dedicate()
		return Serve(stream)
	})
}

type stdio struct {
	io.Reader
	io.Writer
}

// Dedicate tunes the Go runtime for a process that is one router and nothing else.
func Dedicate() {
	runtime.GOMAXPROCS(1)
	// Packets allocate nothing, so collecting early costs little. By default
	// garbage would first grow to 4 MB.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(25)
	}
}
