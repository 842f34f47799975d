package wire

import (
	"bytes"
	"crypto/sha256"
	"iter"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Selectors are the flags by which Interests for one name differ.
const Selectors = CanBePrefix | MustBeFresh | HasDigest

// The prefixes of names that stay on this host, and that go one link at most.
var (
	Localhost = ndn.Name("\x08\x09localhost")
	Localhop  = ndn.Name("\x08\x08localhop")
)

// Satisfies reports whether Data of that name and encoding answers an Interest.
func Satisfies(name ndn.Name, encoding []byte, interest ndn.Name, flags Flags) bool {
	if flags&(HasDigest|CanBePrefix) == 0 {
		return string(name) == string(interest)
	}
	return selects(name, encoding, interest, flags)
}

func selects(name ndn.Name, encoding []byte, interest ndn.Name, flags Flags) bool {
	if flags&HasDigest == 0 {
		return name.HasPrefix(interest)
	}
	front, _, digest := tlv.Last(interest)
	sum := sha256.Sum256(encoding)
	return bytes.Equal(name, front) && bytes.Equal(sum[:], digest)
}

// Prefixes yields a name's proper prefixes but the empty one, shortest first.
func Prefixes(name ndn.Name) iter.Seq[ndn.Name] {
	return func(yield func(ndn.Name) bool) {
		for rest := []byte(name); ; {
			var ok bool
			if _, _, rest, ok = tlv.Read(rest); !ok || len(rest) == 0 || !yield(name[:len(name)-len(rest)]) {
				return
			}
		}
	}
}
