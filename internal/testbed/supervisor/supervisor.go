package supervisor

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/testbed/state"
	"github.com/ndnlab/ndnlab/internal/testbed/web"
)

const supervisor reexec.Role = "__supervisor"

// lastWords is the extension of the file that says why a detached lab ended by itself.
const lastWords = ".log"

func init() { reexec.Register(supervisor, supervise) }

func supervise([]string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE, syscall.SIGHUP) // whoever listened may go
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	var o order
	if err := json.NewDecoder(os.Stdin).Decode(&o); err != nil {
		return err
	}
	abandoned, abandon := context.WithCancel(context.Background())
	keep := context.AfterFunc(abandoned, cancel)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		abandon()
	}()

	out := json.NewEncoder(os.Stdout)
	say := func(w word) { _ = out.Encode(w) }
	var log string // set once the lab is ready
	o.Options.Notice = func(text string) { say(word{Notice: text}) }
	o.Options.Ready = func(a Address) {
		if keep() {
			log = openLog(a.Name)
			say(word{Ready: &a})
		}
	}
	l, err := lab.Parse(o.File, o.Lab, lab.Options{})
	if err == nil {
		err = Up(ctx, l, o.Options)
	}
	switch {
	case err == nil:
		return nil
	case log != "":
		text := fmt.Sprintf("the lab %q ended by itself at %s: %v\n", l.Name, time.Now().Format(time.DateTime), err)
		return errors.Join(err, os.WriteFile(log, []byte(text), 0o600))
	}
	say(word{Error: err.Error(), BadInput: problem.Is(err)})
	return err
}

// openLog gives a crash of this process somewhere to go. The lab does without if it must.
func openLog(name string) (path string) {
	path, _ = statePath(name, lastWords)
	if file, err := os.Create(path); err == nil {
		defer file.Close()
		_ = debug.SetCrashOutput(file, debug.CrashOptions{})
	}
	return path
}

// Running is a lab that some process keeps up.
type Running struct {
	Name string
	web.Client
}

// Find returns the running lab of a name, or for "" the only one.
func Find(name string) (Running, error) {
	record, err := state.Find(name)
	if err != nil {
		return Running{}, errors.Join(err, whyEnded(name))
	}
	if record.URL == "" {
		return Running{}, fmt.Errorf("the lab %q is still starting", record.Name)
	}
	return Running{record.Name, web.Client{URL: record.URL, Token: record.Token}}, nil
}

// whyEnded is nil unless the last detached lab of that name failed. For "" it
// tells of any that failed in the last hour.
func whyEnded(name string) (why error) {
	own, _ := statePath(name, lastWords)
	files, _ := os.ReadDir(filepath.Dir(own)) // Find has reported any trouble with the folder
	for _, file := range files {
		path := filepath.Join(filepath.Dir(own), file.Name())
		info, err := file.Info()
		recent := err == nil && filepath.Ext(path) == lastWords && time.Since(info.ModTime()) < time.Hour
		if path != own && (name != "" || !recent) {
			continue
		}
		if text, _ := os.ReadFile(path); len(text) > 0 {
			why = errors.Join(why, errors.New(strings.TrimSpace(string(text))))
		}
	}
	return why
}
