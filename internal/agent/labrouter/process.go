// Package labrouter is one router of an emulated lab.
//
// It must not come to import net, net/netip, net/url or runtime/debug, even
// through others: see [reexec.DispatchEarly].
package labrouter

import (
	"io"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
)

func init() {
	reexec.Register(reexec.Router, func([]string) error {
		stream, err := takeStdio()
		if err != nil {
			return err
		}
		return Serve(stream)
	})
	reexec.DispatchEarly()
}

type stdio struct {
	io.Reader
	io.Writer
}
