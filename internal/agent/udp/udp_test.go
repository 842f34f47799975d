package udp

import (
	"bytes"
	"math/rand/v2"
	"net/netip"
	"testing"
	"time"
)

func listen(t *testing.T, address string, options Options) *Socket {
	s, err := Listen(At(netip.MustParseAddrPort(address)), options)
	if err != nil {
		t.Skip(err) // IPv6 may be off
	}
	t.Cleanup(func() { s.Close() })
	return s
}

func TestDatagramsKeepTheirBoundsAndOrder(t *testing.T) {
	for _, address := range []string{"127.0.0.1:0", "[::1]:0"} {
		t.Run(address, func(t *testing.T) {
			sender := listen(t, address, Options{Coalesce: true})
			var to [2]Address
			var got [2]chan []byte
			for i := range to {
				s := listen(t, address, Options{Stamp: true})
				to[i], got[i] = AddressOf(s.Addr()), make(chan []byte, 1000)
				go s.Watch(func() {
					for more := true; more; {
						var batch []Datagram
						batch, more = s.Receive()
						for _, d := range batch {
							if *d.From == AddressOf(sender.Addr()) && time.Since(d.Arrived).Abs() < time.Minute {
								got[i] <- bytes.Clone(d.Data)
							}
						}
					}
				})
			}
			rng := rand.New(rand.NewPCG(1, 1))
			for round := range 40 {
				var want [2][][]byte
				for n := range 1 + rng.IntN(100) {
					size := 100
					if rng.IntN(5) == 0 && round%2 == 0 {
						size = []int{1, 99, 101, 1400, 1401}[rng.IntN(5)]
					}
					i, data := rng.IntN(2)*(round%3%2), bytes.Repeat([]byte{byte(n)}, size)
					sender.Send(&to[i], data)
					want[i] = append(want[i], data)
				}
				sender.Flush()
				for i := range want {
					for n, data := range want[i] {
						select {
						case d := <-got[i]:
							if !bytes.Equal(d, data) {
								t.Fatalf("round %d: datagram %d has %d bytes of %d, want %d of %d", round, n, len(d), d[0], len(data), data[0])
							}
						case <-time.After(20 * time.Second):
							t.Fatalf("round %d: datagram %d never came", round, n)
						}
					}
				}
			}
		})
	}
}

func TestRefusedDatagramIsCountedAndStopsNoOther(t *testing.T) {
	s, peer := listen(t, "127.0.0.1:0", Options{}), listen(t, "127.0.0.1:0", Options{})
	to := AddressOf(peer.Addr())
	for _, size := range []int{1, 70000, 1} {
		s.Send(&to, make([]byte, size))
	}
	s.Flush()
	_ = peer.conn.SetReadDeadline(time.Now().Add(20 * time.Second))
	for range 2 {
		if _, err := peer.conn.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
	}
	if s.Drops() != 1 {
		t.Errorf("%d drops", s.Drops())
	}
}
