// Package core is one router with no I/O and no clock. A host joins a forwarder,
// the traffic of its consumers and producer, and the sending ends of its links.
// It follows a plan, speaks wire, and counts in meter. Every runtime runs this code.
package core
