// Package interop tests ndnlab against ndnd and NFD. docs/node.md says how to run it.
package interop
