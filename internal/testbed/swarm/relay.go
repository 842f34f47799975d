package swarm

import (
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/hashicorp/yamux"

	"github.com/ndnlab/ndnlab/internal/agent/control"
	"github.com/ndnlab/ndnlab/internal/agent/reexec"
)

const relayRole reexec.Role = "__relay"

// relayGreeting ends whatever an embedding program prints before the relay begins.
const relayGreeting = "\x00ndnlab relay 1\n"

func init() {
	reexec.Register(relayRole, func([]string) error {
		listener, err := net.Listen("tcp4", fmt.Sprint(":", control.Port))
		if err != nil {
			return err
		}
		return relay(listener, duplex{os.Stdin, os.Stdout})
	})
}

type duplex struct {
	io.Reader
	io.WriteCloser
}

// multiplexing has no time limits of its own: package conductor judges silence.
func multiplexing() *yamux.Config {
	c := yamux.DefaultConfig()
	c.EnableKeepAlive, c.StreamOpenTimeout, c.ConnectionWriteTimeout, c.LogOutput = false, 0, 24*time.Hour, io.Discard
	return c
}

// relay carries every connection over one stream, until that ends. It knows no secret, and reads nothing.
func relay(listener net.Listener, stream io.ReadWriteCloser) error {
	if _, err := io.WriteString(stream, relayGreeting); err != nil {
		return err
	}
	session, err := yamux.Client(stream, multiplexing())
	if err != nil {
		return err
	}
	go func() {
		<-session.CloseChan()
		listener.Close()
	}()
	for {
		conn, err := listener.Accept()
		if session.IsClosed() {
			return nil
		} else if err != nil {
			return err
		}
		go func() {
			defer conn.Close()
			if far, err := session.Open(); err == nil {
				go func() {
					defer far.Close()
					pass(far, conn)
				}()
				pass(conn, far)
			}
		}()
	}
}

// pass has a small buffer, since there are four for each router.
func pass(to io.Writer, from io.Reader) {
	_, _ = io.CopyBuffer(struct{ io.Writer }{to}, struct{ io.Reader }{from}, make([]byte, 4096))
}
