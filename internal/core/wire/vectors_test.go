package wire

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

type vector struct {
	Name, Kind, Hex string
	Valid           bool
	Fields          struct {
		fields
		Inner       *fields
		Token       string `json:"pit_token_hex"`
		Reason      Reason `json:"nack_reason"`
		CachePolicy int    `json:"cache_policy"`
	}
}

type fields struct {
	URI         string
	CanBePrefix bool   `json:"can_be_prefix"`
	MustBeFresh bool   `json:"must_be_fresh"`
	Nonce       string `json:"nonce_hex"`
	Lifetime    int64  `json:"lifetime_ms"`
	HopLimit    uint8  `json:"hop_limit"`
	Freshness   int64  `json:"freshness_ms"`
	Content     string `json:"content_hex"`
	Digest      string `json:"implicit_digest_hex"`
}

func vectors(t testing.TB) (all []vector) {
	text, err := os.ReadFile(testenv.Shared(t, "reference/packets.json"))
	if err == nil {
		err = json.Unmarshal(text, &all)
	}
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func unhex(t testing.TB, text string) []byte {
	b, err := hex.DecodeString(text)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func fieldsOf(p *Packet) fields {
	f := fields{URI: p.Name.String(), CanBePrefix: p.Has(CanBePrefix), MustBeFresh: p.Has(MustBeFresh), HopLimit: p.HopLimit}
	if p.Kind == Data {
		f.Freshness, f.Content, f.Digest = p.Lifetime.Milliseconds(), hex.EncodeToString(p.Payload()), fmt.Sprintf("%x", sha256.Sum256(p.Wire))
		return f
	}
	if p.Has(HasNonce) {
		f.Nonce = fmt.Sprintf("%08x", p.Nonce)
	}
	f.Lifetime = p.Lifetime.Milliseconds()
	return f
}

func TestReferencePackets(t *testing.T) {
	for _, v := range vectors(t) {
		t.Run(v.Name, func(t *testing.T) {
			datagram := unhex(t, v.Hex)
			var p Packet
			if err := new(Decoder).Decode(&p, datagram, 0, 0); (err == nil) != v.Valid {
				t.Fatalf("error %v, but valid is %v", err, v.Valid)
			}
			want := v.Fields.fields
			if v.Fields.Inner != nil {
				want = *v.Fields.Inner
			}
			if want.URI == "" {
				if v.Valid && p.Kind != 0 {
					t.Fatalf("kind %d, want nothing to forward", p.Kind)
				}
				return
			}
			if want.Digest == "" && want.Lifetime == 0 {
				want.Lifetime = DefaultLifetime.Milliseconds()
			}
			if diff := cmp.Diff(want, fieldsOf(&p)); diff != "" {
				t.Error(diff)
			}
			if hex.EncodeToString(p.Token) != v.Fields.Token || p.Reason != v.Fields.Reason ||
				(p.Kind == Nack) != (v.Kind == "nack") || p.Has(NoCache) != (v.Fields.CachePolicy == 1) {
				t.Errorf("wrong link fields in %+v", p)
			}
			again := new(Encoder).Append(nil, &p)
			if !bytes.HasSuffix(again, p.Wire) || v.Kind != "lp" && !bytes.Equal(again, datagram) {
				t.Errorf("forwarded as %x", again)
			}
		})
	}
}

func TestReferenceFragmentsJoinInAnyOrder(t *testing.T) {
	all := vectors(t)
	named := func(name string) []byte {
		return unhex(t, all[slices.IndexFunc(all, func(v vector) bool { return v.Name == name })].Hex)
	}
	for _, order := range [][]int{{0, 1, 2}, {2, 1, 0}, {1, 1, 2, 0}} {
		var d Decoder
		var p Packet
		for _, i := range order {
			if err := d.Decode(&p, named(fmt.Sprintf("fragment_%d_of_3", i)), 0, 0); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(p.Wire, named("data_segment_final_block")) || p.LastSegment != 9 || p.Content != 300 || p.Lifetime != time.Hour {
			t.Errorf("order %v gave %+v", order, p)
		}
	}
}
