//go:build !portable

package udp

import (
	"syscall"
	"testing"
	"time"
)

func TestOverflowIsCounted(t *testing.T) {
	sender, full := listen(t, "127.0.0.1:0", Options{}), listen(t, "127.0.0.1:0", Options{})
	if err := syscall.SetsockoptInt(int(full.fd), syscall.SOL_SOCKET, syscall.SO_RCVBUF, 8000); err != nil {
		t.Fatal(err)
	}
	to := AddressOf(full.Addr())
	for range 100 {
		sender.Send(&to, make([]byte, 1000))
	}
	sender.Flush()
	received := 0
	for deadline := time.Now().Add(20 * time.Second); int64(received)+full.Drops() < 100 && time.Now().Before(deadline); {
		batch, _ := full.Receive()
		received += len(batch)
	}
	if full.Drops() == 0 || int64(received)+full.Drops() != 100 {
		t.Errorf("of 100, %d were received and %d dropped", received, full.Drops())
	}
}
