package wiring

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	goruntime "runtime"
	"slices"
	"time"

	"github.com/vishvananda/netns"
	"golang.org/x/sys/unix"
)

// Privileged reports whether this process may enter network namespaces and change them.
func Privileged() bool {
	const needed = 1<<unix.CAP_SYS_ADMIN | 1<<unix.CAP_NET_ADMIN
	var sets [2]unix.CapUserData
	err := unix.Capget(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &sets[0])
	return err == nil && sets[0].Effective&needed == needed
}

var errUnmarked = errors.New("it is another process")

// open returns the network namespace of a process, once that has proved to be
// the router. The mark appears only when the router's executable has been loaded.
func open(ctx context.Context, p Process, wait time.Duration) (netns.NsHandle, error) {
	// What is opened through the folder is this process's, even if its number is reused.
	dir, err := os.OpenRoot(fmt.Sprintf("/proc/%d", p.PID))
	if err != nil {
		return -1, err
	}
	defer dir.Close()
	for deadline := time.Now().Add(wait); ; time.Sleep(time.Millisecond) {
		env, err := dir.ReadFile("environ")
		if err != nil {
			return -1, err
		}
		if p.Mark != "" && slices.ContainsFunc(bytes.Split(env, []byte{0}), func(e []byte) bool { return string(e) == p.Mark }) {
			break
		}
		if ctx.Err() != nil {
			return -1, ctx.Err()
		}
		if time.Now().After(deadline) {
			return -1, errUnmarked
		}
	}
	folder, err := dir.Open(".")
	if err != nil {
		return -1, err
	}
	defer folder.Close()
	fd, err := unix.Openat(int(folder.Fd()), "ns/net", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	return netns.NsHandle(fd), err
}

// inside runs f on a thread that is in a network namespace. Goroutines that f
// starts are not in it.
func inside(ns netns.NsHandle, f func() error) error {
	done := make(chan error)
	go func() {
		goruntime.LockOSThread()
		home, err := netns.GetFromPath("/proc/thread-self/ns/net")
		if err == nil {
			defer home.Close()
			if home.Equal(ns) {
				err = errors.New("it has no network namespace of its own")
			} else {
				err = netns.Set(ns)
			}
		}
		if err != nil {
			goruntime.UnlockOSThread()
			done <- err
			return
		}
		err = f()
		// A thread that cannot return stays locked, and ends with the goroutine.
		if netns.Set(home) == nil {
			goruntime.UnlockOSThread()
		}
		done <- err
	}()
	return <-done
}
