//go:build !portable

package udp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Address is a peer's address, in the system's own form. It can be a map's key.
type Address [unix.SizeofSockaddrInet6]byte

// AddressOf converts an endpoint.
func AddressOf(e Endpoint) (a Address) {
	family, at := unix.AF_INET6, 8
	if !e.IPv6 {
		family, at = unix.AF_INET, 4
	}
	binary.NativeEndian.PutUint16(a[:], uint16(family))
	binary.BigEndian.PutUint16(a[2:], e.Port)
	copy(a[at:], e.Bytes())
	return a
}

// message is the kernel's struct mmsghdr.
type message struct {
	unix.Msghdr
	length uint32
}

type system struct {
	conn *os.File
	own  Endpoint
	raw  syscall.RawConn
	fd   uintptr // valid until Close
	receiver
	sender
}

func (s *Socket) open(at Endpoint) error {
	family, address := unix.AF_INET, unix.Sockaddr(&unix.SockaddrInet4{Addr: [4]byte(at.IP[:4]), Port: int(at.Port)})
	if at.IPv6 {
		family, address = unix.AF_INET6, &unix.SockaddrInet6{Addr: at.IP, Port: int(at.Port)}
	}
	fd, err := unix.Socket(family, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return os.NewSyscallError("socket", err)
	}
	s.conn, s.fd, s.own = os.NewFile(uintptr(fd), "udp"), uintptr(fd), at
	if err := errors.Join(s.bind(address), s.configure()); err != nil {
		s.conn.Close()
		return fmt.Errorf("cannot listen on UDP port %d: %w", at.Port, err)
	}
	return nil
}

func (s *Socket) bind(address unix.Sockaddr) error {
	if s.own.IPv6 { // leaves the port's IPv4 side to another socket
		if err := unix.SetsockoptInt(int(s.fd), unix.SOL_IPV6, unix.IPV6_V6ONLY, 1); err != nil {
			return err
		}
	}
	if err := unix.Bind(int(s.fd), address); err != nil {
		return err
	}
	bound, err := unix.Getsockname(int(s.fd))
	switch bound := bound.(type) {
	case *unix.SockaddrInet4:
		s.own.Port = uint16(bound.Port)
	case *unix.SockaddrInet6:
		s.own.Port = uint16(bound.Port)
	}
	return err
}

// Addr is the socket's own address.
func (s *Socket) Addr() Endpoint { return s.own }

func (s *Socket) configure() (err error) {
	if s.raw, err = s.conn.SyscallConn(); err != nil {
		return err
	}
	for _, buffer := range []int{unix.SO_RCVBUF, unix.SO_SNDBUF} {
		if err := unix.SetsockoptInt(int(s.fd), unix.SOL_SOCKET, buffer, bufferSize); err != nil {
			return err
		}
	}
	if s.options.Stamp {
		// Without stamps a router only starts its delays a little later.
		s.options.Stamp = unix.SetsockoptInt(int(s.fd), unix.SOL_SOCKET, unix.SO_TIMESTAMPNS, 1) == nil
	}
	// A kernel that does not know the option would send a run as one datagram.
	s.options.Coalesce = s.options.Coalesce && unix.SetsockoptInt(int(s.fd), unix.SOL_UDP, unix.UDP_SEGMENT, 0) == nil
	return s.prepareToReceive()
}

// overflows asks the socket itself: SO_RXQ_OVFL would tell only with the next datagram.
func (s *Socket) overflows() int64 {
	var info [unix.SK_MEMINFO_VARS]uint32
	size := uint32(unsafe.Sizeof(info))
	_, _, errno := unix.RawSyscall6(unix.SYS_GETSOCKOPT, s.fd, unix.SOL_SOCKET, unix.SO_MEMINFO,
		uintptr(unsafe.Pointer(&info)), uintptr(unsafe.Pointer(&size)), 0)
	if errno != 0 {
		return 0
	}
	return int64(info[unix.SK_MEMINFO_DROPS])
}
