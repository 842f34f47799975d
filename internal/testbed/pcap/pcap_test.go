package pcap

import (
	"bytes"
	"net/netip"
	"os/exec"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func TestTsharkReadsBothFamilies(t *testing.T) {
	var file bytes.Buffer
	w, err := NewWriter(&file)
	for _, ends := range [][2]string{{"10.0.0.1:6363", "[::ffff:10.0.0.2]:7000"}, {"[fd00::1]:7000", "[fd00::2]:6363"}} {
		if err == nil {
			err = w.Write(time.Unix(100, 5), netip.MustParseAddrPort(ends[0]), netip.MustParseAddrPort(ends[1]), []byte{5, 0xff, 0xfe})
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"-n", "-r", "-", "-o", "ip.check_checksum:true", "-o", "udp.check_checksum:true", "-T", "fields", "-E", "separator=,"}
	for _, field := range []string{"frame.time_epoch", "ip.dst", "ipv6.dst", "udp.dstport", "ip.checksum.status", "udp.checksum.status", "udp.payload"} {
		args = append(args, "-e", field)
	}
	tshark := exec.Command(testenv.Tool(t, "tshark"), args...)
	tshark.Stdin = &file
	got, err := tshark.Output()
	if want := "100.000000005,10.0.0.2,,7000,1,1,05fffe\n100.000000005,,fd00::2,6363,,1,05fffe\n"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
