package peers

import (
	"runtime"
	"testing"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// Isolate moves the test's own goroutine into a new network that has only a
// loopback. The sockets and processes that it makes afterwards are there too.
func Isolate(t testing.TB) {
	t.Helper()
	runtime.LockOSThread() // for good: the thread ends with the goroutine
	if err := unix.Unshare(unix.CLONE_NEWNET); err != nil {
		testenv.Missing(t, "the right to make a network namespace (run under `unshare -r`)")
	}
	if err := netlink.LinkSetUp(&netlink.Device{LinkAttrs: netlink.LinkAttrs{Index: 1}}); err != nil {
		t.Fatal(err)
	}
}
