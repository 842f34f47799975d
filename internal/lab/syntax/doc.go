// Package syntax turns a lab's text into a tree of values that remember where
// they were typed, gathers faults by those places, and writes a tree out again.
// It knows no key of a lab.
package syntax
