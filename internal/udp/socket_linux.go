//go:build !portable

package udp

import (
	"encoding/binary"
	"net/netip"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Address is a peer's address, in the system's own form. It can be a map's key.
type Address [unix.SizeofSockaddrInet6]byte

// AddressOf converts an address that has no zone.
func AddressOf(address netip.AddrPort) (a Address) {
	family, at := unix.AF_INET6, 8
	if address.Addr().Is4() {
		family, at = unix.AF_INET, 4
	}
	binary.NativeEndian.PutUint16(a[:], uint16(family))
	binary.BigEndian.PutUint16(a[2:], address.Port())
	copy(a[at:], address.Addr().AsSlice())
	return a
}

// message is the kernel's struct mmsghdr.
type message struct {
	unix.Msghdr
	length uint32
}

type system struct {
	raw syscall.RawConn
	fd  uintptr // valid until Close
	receiver
	sender
}

func (s *Socket) open() (err error) {
	if s.raw, err = s.conn.SyscallConn(); err != nil {
		return err
	}
	if err := s.raw.Control(func(fd uintptr) { s.fd = fd }); err != nil {
		return err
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
