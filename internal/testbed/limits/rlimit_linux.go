package limits

import (
	"math"
	"os"

	"golang.org/x/sys/unix"
)

func rlimits() (files, processes int64) {
	read := func(resource int) int64 {
		var l unix.Rlimit
		if unix.Getrlimit(resource, &l) != nil || l.Cur > math.MaxInt64 {
			return 0
		}
		return int64(l.Cur)
	}
	if os.Getuid() != 0 { // root is exempt
		processes = read(unix.RLIMIT_NPROC)
	}
	return read(unix.RLIMIT_NOFILE), processes // Go has raised the soft limit on files to the hard one
}
