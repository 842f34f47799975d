//go:build !linux

package labrouter

import (
	"io"
	"os"
)

// takeStdio returns standard input and output. What a scheme prints then goes to the log.
func takeStdio() (io.ReadWriter, error) {
	stream := stdio{os.Stdin, os.Stdout}
	os.Stdout = os.Stderr
	return stream, nil
}
