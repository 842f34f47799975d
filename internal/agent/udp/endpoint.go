package udp

// Endpoint is an IP address and a port. It stands for netip.AddrPort, whose
// package would slow a router's start (see package labrouter).
type Endpoint struct {
	IP   [16]byte // IPv4 takes the first four
	IPv6 bool
	Port uint16
}

type ip[T any] interface {
	AsSlice() []byte
	Unmap() T
}

// At converts a netip.AddrPort.
func At[T ip[T]](address interface {
	Addr() T
	Port() uint16
},
) Endpoint {
	e := Endpoint{Port: address.Port()}
	e.IPv6 = copy(e.IP[:], address.Addr().Unmap().AsSlice()) == len(e.IP)
	return e
}

// Bytes returns the 4 or 16 bytes of the IP address.
func (e Endpoint) Bytes() []byte {
	if e.IPv6 {
		return e.IP[:]
	}
	return e.IP[:4]
}
