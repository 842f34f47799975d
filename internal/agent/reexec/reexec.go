// Package reexec lets the one executable start copies of itself in other
// roles, such as a router or the wiring helper.
package reexec

import (
	"fmt"
	"os"

	"github.com/ndnlab/ndnlab/internal/base/registry"
)

// Role is the first argument of a copy. It starts with "__" so that it is
// never a command.
type Role string

// Router is the role of a router that is controlled through its standard
// input and output.
const Router Role = "__router"

var roles = map[Role]func(args []string) error{}

// Register is called from init.
func Register(role Role, main func(args []string) error) { roles[role] = main }

// Dispatch runs the role that the arguments name, and exits. Without one it returns.
func Dispatch() {
	if len(os.Args) < 2 {
		return
	}
	main, ok := roles[Role(os.Args[1])]
	if !ok {
		return
	}
	if err := main(os.Args[2:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// Early is the variable by which a router is told that it needs only the built-in schemes.
const Early = "NDNLAB_EARLY"

var earlySchemes int

// DispatchEarly lets a router start from its package's init. Go initialises
// whichever package is ready and first by name. So if that one imports little,
// the libraries for Docker, Prometheus and figures are never reached, which
// halves a router's start-up time and its memory.
func DispatchEarly() {
	earlySchemes = registry.Len()
	if os.Getenv(Early) != "" && len(os.Args) > 1 && Role(os.Args[1]) == Router {
		Dispatch()
	}
}

// EarlyIsEnough reports whether every scheme was registered before DispatchEarly.
func EarlyIsEnough() bool { return registry.Len() == earlySchemes }
