package docker

import (
	"os"

	"github.com/ndnlab/ndnlab/internal/reexec"
	"github.com/ndnlab/ndnlab/internal/wiring"
)

func init() {
	reexec.Register(wiringRole, func([]string) error { return wiring.Serve(os.Stdin, os.Stdout, new(wiring.Local)) })
}
