// Package spec gives a lab's values their meaning. The structs of spec.go are
// the keys; defaults, ranges, --set, sweeps and the schema follow from their tags.
package spec
