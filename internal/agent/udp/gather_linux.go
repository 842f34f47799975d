//go:build !portable

package udp

import (
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A socket is busy from 40,000 datagrams a second, if they also come several
// at a time: a nap would only slow a peer that waits for each answer.
const (
	busyPeriod = 2 * time.Millisecond
	busyCount  = 80
	busyBatch  = 3
	maxNaps    = 8 // before other goroutines get a turn
)

// load is counted by whoever receives, and judged by Watch.
type load struct {
	inPeriod, lastBatch atomic.Int64
	periodBegan         time.Time
	fast                bool // in the last period
}

func (l *load) count(batch int) {
	l.inPeriod.Add(int64(batch))
	l.lastBatch.Store(int64(batch))
}

func (l *load) busy() bool {
	if elapsed := time.Since(l.periodBegan); elapsed >= busyPeriod {
		l.fast = float64(l.inPeriod.Swap(0))/elapsed.Seconds() >= busyCount/busyPeriod.Seconds()
		l.periodBegan = time.Now()
	}
	return l.fast && l.lastBatch.Load() >= busyBatch
}

// nap lasts about 75 µs, with the kernel's default timer slack.
func nap() {
	length := unix.NsecToTimespec(int64(25 * time.Microsecond))
	_, _, _ = unix.RawSyscall(unix.SYS_NANOSLEEP, uintptr(unsafe.Pointer(&length)), 0, 0)
}
