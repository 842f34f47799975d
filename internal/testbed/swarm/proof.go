package swarm

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"io"
)

// A router makes two connections. On each it is sent a challenge, answers with
// a claim and its signature, and is sent one byte if it is let in. The secret
// itself never crosses the overlay.

// claim is who a connection says it is.
type claim struct {
	Share, Slot uint32 // slots count from 1
	Address     [4]byte
	Log         bool // its standard error, not its control stream
}

type challenge [16]byte

type proof struct {
	Claim     claim
	Signature [sha256.Size]byte
}

func sign(key []byte, asked challenge, c claim) [sha256.Size]byte {
	mac := hmac.New(sha256.New, key)
	mac.Write(asked[:])
	_ = binary.Write(mac, binary.BigEndian, c) // a hash takes any write
	return [sha256.Size]byte(mac.Sum(nil))
}

var errRefused = errors.New("the lab's process did not let this router in")

// prove is the router's side.
func prove(conn io.ReadWriter, key []byte, c claim) error {
	var asked challenge
	if _, err := io.ReadFull(conn, asked[:]); err != nil {
		return err
	}
	if err := binary.Write(conn, binary.BigEndian, proof{c, sign(key, asked, c)}); err != nil {
		return err
	}
	if _, err := io.ReadFull(conn, make([]byte, 1)); err != nil {
		return errRefused
	}
	return nil
}

// examine is the orchestrator's side, short of letting in.
func examine(conn io.ReadWriter, key []byte) (_ claim, proven bool) {
	var (
		asked  challenge
		answer proof
	)
	_, _ = rand.Read(asked[:]) // it never fails
	if _, err := conn.Write(asked[:]); err != nil || binary.Read(conn, binary.BigEndian, &answer) != nil {
		return claim{}, false
	}
	want := sign(key, asked, answer.Claim)
	return answer.Claim, hmac.Equal(want[:], answer.Signature[:])
}
