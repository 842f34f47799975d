// Package runtimes tests docker and netns on the real engine and kernel.
package runtimes

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"net"
	"net/netip"
	"os"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
)

// In labs that these tests start themselves, a router is a meter of datagrams.
func TestMain(m *testing.M) {
	reexec.Register(reexec.Router, meterMain)
	reexec.Dispatch()
	rig.Parallel("6")
	os.Exit(m.Run())
}

// order has the meter send datagrams, and then answer with a reading.
type order struct {
	To          netip.AddrPort
	Count, Size int
	Panic       string
}

type reading struct {
	Arrivals []arrival // since the last reading
	Devices  string    // /proc/net/dev
	Status   string    // /proc/self/status
	Writable bool      // the root folder
}

type arrival struct {
	From  netip.AddrPort
	Size  int
	Delay time.Duration
}

func meterMain([]string) error {
	conn, err := net.ListenUDP("udp4", &net.UDPAddr{Port: 6363})
	if err != nil {
		return err
	}
	if err := conn.SetReadBuffer(4 << 20); err != nil {
		return err
	}
	var mu sync.Mutex
	var arrivals []arrival
	go func() {
		for buf := make([]byte, 1<<16); ; {
			n, from, err := conn.ReadFromUDPAddrPort(buf)
			if err != nil {
				panic(err)
			}
			sent := time.Unix(0, int64(binary.BigEndian.Uint64(buf)))
			mu.Lock()
			arrivals = append(arrivals, arrival{from, n, time.Since(sent)})
			mu.Unlock()
		}
	}()
	for dec := json.NewDecoder(os.Stdin); dec.More(); {
		var o order
		if err := dec.Decode(&o); err != nil {
			return err
		}
		if o.Panic != "" {
			return fmt.Errorf("last words: %s", o.Panic)
		}
		datagram := make([]byte, max(8, o.Size))
		for range o.Count {
			binary.BigEndian.PutUint64(datagram, uint64(time.Now().UnixNano()))
			if _, err := conn.WriteToUDPAddrPort(datagram, o.To); err != nil {
				return err
			}
		}
		devices, _ := os.ReadFile("/proc/net/dev")
		status, _ := os.ReadFile("/proc/self/status")
		mu.Lock()
		r := reading{arrivals, string(devices), string(status), writable("/")}
		arrivals = nil
		mu.Unlock()
		if err := json.NewEncoder(os.Stdout).Encode(r); err != nil {
			return err
		}
	}
	return nil
}

func writable(dir string) bool { return unix.Access(dir, unix.W_OK) == nil }
