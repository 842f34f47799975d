//go:build unix

package state

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// defaultLocation prefers /tmp to TMPDIR, which differs between a user's shells.
func defaultLocation() string {
	parent := "/tmp"
	if unix.Access(parent, unix.W_OK) != nil {
		parent = os.TempDir()
	}
	return filepath.Join(parent, fmt.Sprintf("ndnlab-%d", os.Geteuid()))
}

// private refuses a folder that someone else made first, since it holds tokens.
func private(dir string) error {
	info, err := os.Lstat(dir)
	if err != nil {
		return err
	}
	if stat, ok := info.Sys().(*syscall.Stat_t); !ok || !info.IsDir() || int(stat.Uid) != os.Geteuid() || info.Mode().Perm()&0o022 != 0 {
		return fmt.Errorf("%s is not this user's alone", dir)
	}
	return nil
}
