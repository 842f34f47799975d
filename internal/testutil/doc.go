// Package testutil holds the helpers of tests, which product code may not import: testenv
// finds tools and runs the program, simtest runs labs in virtual time, rig runs
// them for real, and peers starts other forwarders.
package testutil
