// Package sim runs a lab's routers on an event queue, in virtual time.
package sim
