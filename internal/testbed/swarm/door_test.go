package swarm

import (
	"errors"
	"io"
	"net"
	"slices"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

func TestOnlyTheLabsOwnRoutersAreLetInAndEachOnce(t *testing.T) {
	listener, err := net.Listen("tcp4", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	near, far := net.Pipe()
	ended := make(chan error)
	go func() {
		_, _ = io.WriteString(far, "text from an embedding program's init\nand more")
		ended <- relay(listener, far)
	}()
	key := []byte("this lab's")
	d := openDoor(near, runtime.NewTail(), key, []int{1})
	enter := func(key []byte, c claim) (*net.TCPConn, error) { return dial(listener.Addr().String(), key, c) }

	if _, err := enter([]byte("another lab's"), claim{Slot: 1}); !errors.Is(err, errRefused) {
		t.Errorf("with the wrong secret: %v", err)
	}
	for _, c := range []claim{{Slot: 0}, {Slot: 2}, {Share: 1, Slot: 1}} {
		if _, err := enter(key, c); !errors.Is(err, errRefused) {
			t.Errorf("%+v: %v", c, err)
		}
	}
	control, err := enter(key, claim{Slot: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer control.Close()
	if _, err := enter(key, claim{Slot: 1}); !errors.Is(err, errRefused) {
		t.Errorf("a second time: %v", err)
	}
	if got := d.missing(); !slices.Equal(got, []int{1}) {
		t.Errorf("without its log, %v are missing", got)
	}
	log, err := enter(key, claim{Slot: 1, Log: true})
	if err != nil {
		t.Fatal(err)
	}
	<-d.full
	g := d.guests[0][0]
	_, _ = io.WriteString(log, "last words\n")
	log.Close()
	for try := 0; g.log.Last(1) != "last words"; try++ { // each waits up to a second
		if try == 60 {
			t.Fatalf("the log holds %q", g.log)
		}
	}
	_, _ = io.WriteString(g.stream, "call")
	g.stream.Close()
	if got, err := io.ReadAll(control); string(got) != "call" || g.address.String() != "127.0.0.1" {
		t.Errorf("the router at %v read %q, %v", g.address, got, err)
	}
	d.close()
	<-d.shut
	if err := <-ended; err != nil {
		t.Errorf("the relay ended with %v", err)
	}
}
