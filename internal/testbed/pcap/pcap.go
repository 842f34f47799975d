// Package pcap writes UDP datagrams as a capture file of raw IP packets.
package pcap

import (
	"encoding/binary"
	"io"
	"net/netip"
	"time"
)

const (
	nanosecondMagic = 0xa1b23c4d
	linkTypeRaw     = 101
	snapLength      = 1 << 18
	protocolUDP     = 17
	timeToLive      = 64
)

// Writer makes one Write for each packet, so a reader of a pipe sees it at once.
type Writer struct{ out io.Writer }

// NewWriter writes the file's header.
func NewWriter(out io.Writer) (*Writer, error) {
	const version = 4<<16 | 2 // 2.4
	_, err := out.Write(words(nanosecondMagic, version, 0, 0, snapLength, linkTypeRaw))
	return &Writer{out}, err
}

// Write adds a datagram, under IP and UDP headers made for it.
func (w *Writer) Write(at time.Time, from, to netip.AddrPort, payload []byte) error {
	source, target := from.Addr().Unmap().AsSlice(), to.Addr().Unmap().AsSlice()
	addresses := append(source, target...)
	length := uint16(8 + len(payload))

	udp := append(shorts(from.Port(), to.Port(), length, 0), payload...)
	sum := checksum(addresses, shorts(protocolUDP, length), udp)
	if sum == 0 {
		sum = 0xffff
	}
	binary.BigEndian.PutUint16(udp[6:], sum)

	var ip []byte
	if len(source) == 4 {
		const dontFragment = 0x4000
		ip = append(shorts(0x4500, 20+length, 0, dontFragment, timeToLive<<8|protocolUDP, 0), addresses...)
		binary.BigEndian.PutUint16(ip[10:], checksum(ip))
	} else {
		ip = append(shorts(0x6000, 0, length, protocolUDP<<8|timeToLive), addresses...)
	}
	size := uint32(len(ip) + len(udp))
	record := words(uint32(at.Unix()), uint32(at.Nanosecond()), size, size)
	_, err := w.out.Write(append(append(record, ip...), udp...))
	return err
}

func words(values ...uint32) (b []byte) {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint32(b, v)
	}
	return b
}

func shorts(values ...uint16) (b []byte) {
	for _, v := range values {
		b = binary.BigEndian.AppendUint16(b, v)
	}
	return b
}

// checksum is RFC 1071's. Only the last part may have an odd length.
func checksum(parts ...[]byte) uint16 {
	var sum uint32
	for _, part := range parts {
		for i, b := range part {
			sum += uint32(b) << (8 * (1 - i%2))
		}
	}
	for sum > 0xffff {
		sum = sum>>16 + sum&0xffff
	}
	return ^uint16(sum)
}
