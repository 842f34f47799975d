// Package placement registers the built-in placement schemes, a file each. It exports nothing.
package placement
