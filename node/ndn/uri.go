package ndn

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
)

type convention struct {
	typ    uint64
	label  string
	digest bool // else a number
}

var conventions = []convention{
	{tlv.ImplicitDigest, "sha256digest", true}, {tlv.ParametersDigest, "params-sha256", true},
	{tlv.Segment, "seg", false}, {52, "off", false}, {54, "v", false}, {56, "t", false}, {58, "seq", false},
}

// String returns the name as a URI, such as /video/origin/17/seg=0.
func (n Name) String() string {
	var uri []byte
	for typ, value := range n.Components() {
		uri = appendComponent(append(uri, '/'), typ, value)
	}
	if uri == nil {
		return "/"
	}
	return string(uri)
}

func appendComponent(uri []byte, typ uint64, value []byte) []byte {
	for _, c := range conventions {
		if c.typ != typ {
			continue
		}
		if c.digest && len(value) == sha256.Size {
			return fmt.Appendf(uri, "%s=%x", c.label, value)
		}
		if n, ok := tlv.Number(value); ok && !c.digest && tlv.NumberSize(n) == len(value) {
			return fmt.Appendf(uri, "%s=%d", c.label, n)
		}
	}
	if typ != tlv.Generic {
		uri = fmt.Appendf(uri, "%d=", typ)
	}
	if onlyDots(value) {
		uri = append(uri, "..."...)
	}
	for _, b := range value {
		if 'a' <= b|0x20 && b|0x20 <= 'z' || '0' <= b && b <= '9' || strings.IndexByte("-._~", b) >= 0 {
			uri = append(uri, b)
		} else {
			uri = fmt.Appendf(uri, "%%%02X", b)
		}
	}
	return uri
}

func onlyDots(value []byte) bool { return len(bytes.Trim(value, ".")) == 0 }

// ParseName reads a URI. Characters that String would escape may also stand as they are.
func ParseName(uri string) (Name, error) {
	path, ok := strings.CutPrefix(strings.TrimPrefix(uri, "ndn:"), "/")
	if !ok {
		return nil, fmt.Errorf("name %q does not start with /", uri)
	}
	name := Name{}
	if path == "" {
		return name, nil
	}
	for text := range strings.SplitSeq(strings.TrimSuffix(path, "/"), "/") {
		typ, value, err := parseComponent(text)
		if err != nil {
			return nil, fmt.Errorf("name %q: %w", uri, err)
		}
		name = tlv.Append(name, typ, value)
	}
	return name, nil
}

func parseComponent(text string) (typ uint64, value []byte, err error) {
	typ = tlv.Generic
	if label, rest, ok := strings.Cut(text, "="); ok {
		for _, c := range conventions {
			if c.label == label {
				value, err = c.parse(rest)
				return c.typ, value, err
			}
		}
		if typ, err = strconv.ParseUint(label, 10, 16); err != nil || typ == 0 {
			return 0, nil, fmt.Errorf("%q is not a component type (a plain = is written %%3D)", label)
		}
		text = rest
	}
	value, ok := unescape(text)
	if !ok {
		return 0, nil, fmt.Errorf("component %q has a bad escape (a plain %% is written %%25)", text)
	}
	if !onlyDots(value) {
		return typ, value, nil
	}
	if len(value) < 3 {
		return 0, nil, fmt.Errorf("%q is not a component", text)
	}
	return typ, value[3:], nil
}

// unescape is url.PathUnescape, whose package would slow the start of every router.
func unescape(text string) (value []byte, ok bool) {
	plain, rest, more := strings.Cut(text, "%")
	for value = []byte(plain); more; value = append(value, plain...) {
		b, _ := hex.DecodeString(rest[:min(len(rest), 2)])
		if len(b) != 1 {
			return nil, false
		}
		value = append(value, b[0])
		plain, rest, more = strings.Cut(rest[2:], "%")
	}
	return value, true
}

func (c convention) parse(text string) ([]byte, error) {
	if c.digest {
		digest, err := hex.DecodeString(text)
		if err != nil || len(digest) != sha256.Size {
			return nil, fmt.Errorf("%s= needs 64 hexadecimal digits", c.label)
		}
		return digest, nil
	}
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return nil, fmt.Errorf("%s= needs a whole number, not %q", c.label, text)
	}
	return tlv.AppendNumber(nil, n), nil
}
