package supervisor

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/lab"
)

// order is what a supervisor reads on its standard input. If that ends before
// the lab is ready, nobody waits for the lab any more.
type order struct {
	File    string
	Lab     []byte // resolved
	Options UpOptions
}

// word is a line that a supervisor writes until its lab is ready.
type word struct {
	Notice   string   `json:",omitempty"`
	Ready    *Address `json:",omitempty"`
	Error    string   `json:",omitempty"`
	BadInput bool     `json:",omitempty"`
}

// Detach is Up in a process of its own, which outlives this one. It returns
// once the lab is ready, or has failed and left nothing.
func Detach(ctx context.Context, file string, l *lab.Lab, opts UpOptions) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	cmd := exec.Command(self, string(supervisor), l.Name) // the name is for those who read ps
	cmd.SysProcAttr = detached()
	in, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("starting the lab's process: %w", err)
	}
	defer context.AfterFunc(ctx, func() { _ = in.Close() })()
	go json.NewEncoder(in).Encode(order{file, l.Resolved(), opts}) //nolint:errcheck // the supervisor then says why, or has gone

	address, err := hear(out, opts.Notice)
	if err == nil {
		opts.Ready(address)
		return cmd.Process.Release()
	}
	_ = cmd.Wait() // it has said more than its status does
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func hear(out io.Reader, notice func(string)) (Address, error) {
	var stray strings.Builder // such as a panic
	for lines := bufio.NewReader(out); ; {
		line, err := lines.ReadBytes('\n')
		var w word
		switch {
		case err != nil:
			return Address{}, errors.New(strings.TrimSpace("the lab's process ended before the lab was ready\n" + stray.String()))
		case json.Unmarshal(line, &w) != nil:
			stray.Write(line)
		case w.Ready != nil:
			return *w.Ready, nil
		case w.BadInput:
			return Address{}, &problem.Error{Cause: w.Error}
		case w.Error != "":
			return Address{}, errors.New(w.Error)
		default:
			notice(w.Notice)
		}
	}
}
