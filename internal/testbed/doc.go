// Package testbed runs real routers from outside. The supervisor has the machine choose
// a runtime (docker, netns or swarm), which starts and wires the processes. The
// conductor then steers them, and web, exporter and gateway let others in.
package testbed
