package labrouter

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// takeStdio returns standard input and output as a stream that waits in the
// poller rather than in a thread. What a scheme prints then goes to the log.
func takeStdio() (io.ReadWriter, error) {
	var files [2]*os.File
	for i := range files {
		fd, err := unix.FcntlInt(uintptr(i), unix.F_DUPFD_CLOEXEC, 3)
		if err == nil {
			err = unix.SetNonblock(fd, true)
		}
		if err != nil {
			return nil, err
		}
		files[i] = os.NewFile(uintptr(fd), "control stream")
	}
	return stdio{files[0], files[1]}, unix.Dup3(2, 1, 0)
}
