// Package cli is the command line: a file for each command, which adds itself
// with register.
package cli
