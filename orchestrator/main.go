// Package orchestrator runs ndnlab from a Go program, with whatever schemes
// that program has registered.
package orchestrator

import (
	"os"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/cli"
)

// Main is the whole ndnlab command. It does not return.
func Main() {
	Init()
	os.Exit(cli.Main(os.Args[1:]))
}

// Init must be the first call in the main function (or TestMain) of a program
// that runs emulated labs without Main. Each router is a copy of the running
// executable; in those copies Init does not return.
func Init() { reexec.Dispatch() }
