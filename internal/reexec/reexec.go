// Package reexec lets the one executable start copies of itself in other
// roles, such as a router or the wiring helper.
package reexec

import (
	"fmt"
	"os"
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
