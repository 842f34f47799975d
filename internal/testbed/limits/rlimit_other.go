//go:build !linux

package limits

func rlimits() (files, processes int64) { return 0, 0 }
