//go:build !portable

package udp

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// The bounds of a coalesced run. Its datagrams must fit the path's MTU, which
// is not known here; the kernel refuses a run that does not.
const (
	maxRunDatagram = 1400
	maxRunBytes    = 60000
	maxRunLength   = 64
)

type sender struct {
	runs     [batchSize]run
	kept     int // runs
	messages [batchSize]message
	vectors  [batchSize]unix.Iovec
	sizes    [batchSize]segmentSize
}

// run is datagrams for one peer, all of one size but perhaps for a shorter last.
type run struct {
	to    Address
	size  int
	bytes []byte
}

type segmentSize struct {
	unix.Cmsghdr
	size uint16
}

func (r *run) takes(size int) bool {
	return size <= r.size && r.size <= maxRunDatagram && len(r.bytes)%r.size == 0 &&
		len(r.bytes)+size <= min(maxRunBytes, maxRunLength*r.size)
}

// Send sends a datagram that is not empty, at the latest on Flush. Those for one peer keep their order.
func (s *Socket) Send(to *Address, data []byte) {
	w := &s.sender
	for i := w.kept - 1; i >= 0 && s.options.Coalesce; i-- {
		if r := &w.runs[i]; r.to == *to {
			if !r.takes(len(data)) {
				break
			}
			r.bytes = append(r.bytes, data...)
			return
		}
	}
	if w.kept == batchSize {
		s.Flush()
	}
	r := &w.runs[w.kept]
	r.to, r.size, r.bytes = *to, len(data), append(r.bytes[:0], data...)
	w.kept++
}

// Flush sends what Send has kept.
func (s *Socket) Flush() {
	w := &s.sender
	for i := range w.kept {
		r := &w.runs[i]
		w.messages[i].point(&r.to, &w.vectors[i], r.bytes)
		if len(r.bytes) > r.size {
			w.sizes[i] = segmentSize{unix.Cmsghdr{Level: unix.SOL_UDP, Type: unix.UDP_SEGMENT}, uint16(r.size)}
			w.sizes[i].SetLen(unix.CmsgLen(2))
			w.messages[i].Control = (*byte)(unsafe.Pointer(&w.sizes[i]))
			w.messages[i].SetControllen(unix.CmsgSpace(2))
		}
	}
	for i := 0; i < w.kept; {
		sent := s.sendMessages(w.messages[i:w.kept])
		if sent == 0 {
			s.sendSingly(&w.runs[i], &w.messages[i], &w.vectors[i])
			sent = 1
		}
		i += sent
	}
	w.kept = 0
}

// sendSingly gives the datagrams of a refused run another try.
func (s *Socket) sendSingly(r *run, m *message, vector *unix.Iovec) {
	for rest := r.bytes; len(rest) > 0; rest = rest[min(r.size, len(rest)):] {
		m.point(&r.to, vector, rest[:min(r.size, len(rest))])
		if s.sendMessages(unsafe.Slice(m, 1)) == 0 {
			s.refused++
		}
	}
}

func (m *message) point(to *Address, vector *unix.Iovec, data []byte) {
	vector.Base = &data[0]
	vector.SetLen(len(data))
	m.Msghdr = unix.Msghdr{Name: &to[0], Namelen: uint32(len(to)), Iov: vector, Iovlen: 1}
}

// sendMessages returns how many of the first messages the kernel took.
func (s *Socket) sendMessages(messages []message) int {
	n, _, errno := unix.RawSyscall6(unix.SYS_SENDMMSG, s.fd, uintptr(unsafe.Pointer(&messages[0])), uintptr(len(messages)), unix.MSG_DONTWAIT, 0, 0)
	if errno != 0 {
		return 0
	}
	return int(n)
}
