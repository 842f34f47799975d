package peers

import (
	"sync/atomic"

	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Name panics on a bad URI.
func Name(uri string) ndn.Name {
	name, err := ndn.ParseName(uri)
	if err != nil {
		panic(err)
	}
	return name
}

var nonces atomic.Uint32

// Interest has a new nonce, and lives as long as a test waits.
func Interest(name ndn.Name) *wire.Packet {
	return &wire.Packet{Header: wire.Header{Kind: wire.Interest, Flags: wire.HasNonce, Nonce: nonces.Add(1), Lifetime: patience}, Name: name}
}

// Answer is Data for an Interest, with its PIT token.
func Answer(interest *wire.Packet, content []byte) *wire.Packet {
	data := &wire.Packet{Header: wire.Header{Kind: wire.Data}, Name: interest.Name, Token: interest.Token}
	data.SetContent(content)
	return data
}
