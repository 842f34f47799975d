// Package base holds small things that know nothing of NDN: errors about bad
// input, text files, units, tables, folders, random streams and containers.
package base
