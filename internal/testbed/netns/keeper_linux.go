package netns

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	goruntime "runtime"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ndnlab/ndnlab/internal/agent/foreign"
	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/testbed/wiring"
)

const (
	keeperRole   reexec.Role = "__keeper"
	enclosedRole reexec.Role = "__enclosed"
)

func init() {
	reexec.Register(keeperRole, keep)
	reexec.Register(enclosedRole, enclose)
}

// enclose becomes a router that has a scratch folder. Go cannot ask for Pdeathsig on behalf of a new PID namespace's first process.
func enclose([]string) error {
	goruntime.LockOSThread()
	if err := errors.Join(unix.Mount("tmpfs", foreign.Scratch, "tmpfs", unix.MS_NOSUID|unix.MS_NODEV, ""), unix.Prctl(unix.PR_SET_PDEATHSIG, uintptr(unix.SIGKILL), 0, 0, 0)); err != nil {
		return fmt.Errorf("making a scratch folder at %s: %w", foreign.Scratch, err)
	}
	return syscall.Exec(self, []string{"ndnlab", string(reexec.Router)}, os.Environ())
}

// keeper is a Wirer that first starts the routers that it is to wire.
type keeper struct {
	wiring.Local
	mu       sync.Mutex
	children map[int]int // routers by process, until reaped
}

func keep([]string) error {
	// Children get their Pdeathsig when the thread that started them ends.
	goruntime.LockOSThread()
	k := &keeper{children: map[int]int{}}
	ended := make(chan os.Signal, 1)
	signal.Notify(ended, syscall.SIGCHLD)
	// Catching SIGPIPE lets the keeper outlive the reader of its output, to clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		for range ended {
			k.reap(syscall.WNOHANG)
		}
	}()
	err := wiring.Serve(os.Stdin, os.Stdout, k)
	k.mu.Lock()
	for pid := range k.children {
		_ = syscall.Kill(pid, syscall.SIGKILL)
	}
	k.mu.Unlock()
	k.reap(0)
	return err
}

// streams are the descriptors of a router's standard input, output and error.
func streams(router int) (in, out, log int) { return 3 + 3*router, 4 + 3*router, 5 + 3*router }

func (k *keeper) Wire(ctx context.Context, spec wiring.Spec) (string, error) {
	for fd := range 3 * len(spec.Routers) {
		syscall.CloseOnExec(3 + fd)
	}
	for i := range spec.Routers {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		if err := k.start(i, &spec.Routers[i]); err != nil {
			return "", fmt.Errorf("starting router %q: %w%s", spec.Routers[i].Name, err, hint(err))
		}
	}
	return k.Local.Wire(ctx, spec)
}

// start avoids os/exec, which would hold a thread to wait for each router.
func (k *keeper) start(router int, p *wiring.Process) (err error) {
	in, out, log := streams(router)
	env, args := p.Environment(), []string{"ndnlab", string(reexec.Router)}
	attributes := &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET, Pdeathsig: syscall.SIGKILL}
	// With more slack, the Go runtime's monitor thread wakes less often while routers start. A router's own timer has none.
	// It must stay small, since that thread also frees a router from a call that blocks.
	slack := 2 * time.Millisecond
	if p.Foreign { // so that its forwarder and its files end with it, as in a container
		attributes.Cloneflags, attributes.Unshareflags = syscall.CLONE_NEWNET|syscall.CLONE_NEWPID, syscall.CLONE_NEWNS
		attributes.Pdeathsig, args[1] = 0, string(enclosedRole)
		slack = 0 // the usual, since the forwarder would inherit it
	}
	if path, ok := os.LookupEnv("LD_LIBRARY_PATH"); ok {
		env = append(env, "LD_LIBRARY_PATH="+path)
	}
	_ = unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(slack), 0, 0, 0) // the child inherits it
	k.mu.Lock()
	defer k.mu.Unlock()
	p.PID, err = syscall.ForkExec(self, args, &syscall.ProcAttr{
		Env:   env,
		Files: []uintptr{uintptr(in), uintptr(out), uintptr(log)},
		Sys:   attributes,
	})
	if err != nil {
		return err
	}
	k.children[p.PID] = router
	return errors.Join(syscall.Close(in), syscall.Close(out))
}

func hint(err error) string {
	switch {
	case errors.Is(err, syscall.ENOSPC):
		return "; raise the sysctl user.max_net_namespaces"
	case errors.Is(err, syscall.EAGAIN):
		return "; raise 'ulimit -u', or the control group's pids.max"
	}
	return ""
}

// reap ends each dead router's log with how it died.
func (k *keeper) reap(options int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for len(k.children) > 0 {
		var status syscall.WaitStatus
		pid, err := syscall.Wait4(-1, &status, options, nil)
		if errors.Is(err, syscall.EINTR) {
			continue
		} else if pid <= 0 {
			return
		}
		router, ok := k.children[pid]
		if !ok {
			continue
		}
		delete(k.children, pid)
		last := fmt.Sprintf("exit status %d\n", status.ExitStatus())
		if status.Signaled() {
			last = fmt.Sprintf("signal: %v\n", status.Signal())
		}
		_, _, log := streams(router)
		_ = syscall.Sendto(log, []byte(last), syscall.MSG_DONTWAIT|syscall.MSG_NOSIGNAL, nil) // no one may be reading
		_ = syscall.Close(log)
	}
}
