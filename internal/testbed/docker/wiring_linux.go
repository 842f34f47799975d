package docker

import (
	"os"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/testbed/wiring"
)

func init() {
	reexec.Register(wiringRole, func([]string) error { return wiring.Serve(os.Stdin, os.Stdout, new(wiring.Local)) })
}
