// Package agent is a router as a process. Package realtime gives a host the clock and
// UDP. On it stand labrouter, which a supervisor steers over control, and
// standalone, which is the node command. Applications join through appface.
package agent
