package ndn

import (
	"bytes"
	"net/url"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
)

func TestEveryNameSurvivesItsURI(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := Name{}
		for range rapid.IntRange(0, 4).Draw(t, "components") {
			typ := rapid.SampledFrom([]uint64{1, 2, 8, 8, 32, 50, 54, 300}).Draw(t, "type")
			name = tlv.Append(name, typ, rapid.SliceOfN(rapid.SampledFrom([]byte("\x00\x01.%/=a \xff")), 0, 33).Draw(t, "value"))
		}
		if got, err := ParseName(name.String()); err != nil || !bytes.Equal(got, name) {
			t.Fatalf("%s became %x, want %x: %v", name, []byte(got), []byte(name), err)
		}
	})
}

func TestBadURIs(t *testing.T) {
	for _, uri := range []string{"", "a", "/a//b", "/..", "/%zz", "/seg=x", "/0=a", "/70000=a", "/what=a", "/sha256digest=00"} {
		if name, err := ParseName(uri); err == nil {
			t.Errorf("%q was read as %s", uri, name)
		}
	}
}

func TestSegment(t *testing.T) {
	for uri, want := range map[string]uint64{"/a/b/seg=300": 300, "/a/b": 0} {
		name, _ := ParseName(uri)
		if object, segment := name.Segment(); object.String() != "/a/b" || segment != want {
			t.Errorf("%s splits into %s and %d", uri, object, segment)
		}
	}
}

func TestUnescapeAgreesWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune("%%%0aFg+é"))).Draw(t, "text")
		want, err := url.PathUnescape(text)
		if got, ok := unescape(text); ok != (err == nil) || string(got) != want {
			t.Fatalf("got %q, %v; want %q, %v", got, ok, want, err)
		}
	})
}
