// Package replacement registers the built-in replacement schemes, a file each. It exports nothing.
package replacement
