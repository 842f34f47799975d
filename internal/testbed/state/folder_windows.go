package state

import (
	"os"
	"path/filepath"
)

func defaultLocation() string { return filepath.Join(os.TempDir(), "ndnlab") }

// private has nothing to check: the temporary folder is the user's own.
func private(string) error { return nil }
