// Package forwarding registers the built-in forwarding schemes, a file each. It exports nothing.
package forwarding
