//go:build !portable

package realtime

import (
	"os"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// alarm is a timerfd, which has no slack. Go's own timers wake up to a millisecond late.
type alarm struct {
	fd   uintptr
	file *os.File
}

func newAlarm(ring func()) (*alarm, error) {
	fd, err := unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC)
	if err != nil {
		return nil, os.NewSyscallError("timerfd_create", err)
	}
	a := &alarm{uintptr(fd), os.NewFile(uintptr(fd), "alarm")}
	raw, err := a.file.SyscallConn()
	if err != nil {
		return nil, err
	}
	// The poller tells of every expiry, so there is no need to read the count.
	go raw.Read(func(uintptr) bool { ring(); return false }) //nolint:errcheck // it fails when the alarm is closed
	return a, nil
}

// set replaces the time of the next ring.
func (a *alarm) set(after time.Duration) {
	spec := unix.ItimerSpec{Value: unix.NsecToTimespec(int64(max(after, 1)))}
	_, _, _ = unix.RawSyscall6(unix.SYS_TIMERFD_SETTIME, a.fd, 0, uintptr(unsafe.Pointer(&spec)), 0, 0, 0)
}

func (a *alarm) close() { a.file.Close() }
