package netns

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testbed/wiring"
)

const (
	probeRole reexec.Role = "__probe"
	// self is the running executable, even after its file was replaced or deleted.
	self = "/proc/self/exe"
)

func init() {
	reexec.Register(probeRole, func([]string) error {
		noNetem, err := wiring.Probe()
		fmt.Print(noNetem)
		return err
	})
}

// command is a copy of this program in a new network namespace. It has its own
// session, so a terminal's Ctrl-C does not reach it or its children.
func command(ctx context.Context, asUser bool, role reexec.Role) *exec.Cmd {
	cmd := exec.CommandContext(ctx, self, string(role))
	cmd.Args[0], cmd.Dir = "ndnlab", "/"
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Cloneflags: syscall.CLONE_NEWNET}
	if asUser {
		cmd.SysProcAttr.Cloneflags |= syscall.CLONE_NEWUSER
		cmd.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Geteuid(), Size: 1}}
		cmd.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getegid(), Size: 1}}
	}
	return cmd
}

// Check implements runtime.Runtime by trying: too many settings and security
// modules have a say to tell otherwise.
func (r *Runtime) Check(ctx context.Context) (string, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.about != "" {
		return r.about, nil
	}
	r.asUser = !wiring.Privileged()
	limited, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	noNetem, err := command(limited, r.asUser, probeRole).Output()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "", refusal(err, r.asUser)
	}
	r.about = "network namespaces can be made"
	if r.asUser {
		r.about += " inside a user namespace"
	}
	r.netem = len(noNetem) == 0
	return r.about, nil
}

func refusal(err error, asUser bool) error {
	cause := err.Error()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		cause = strings.TrimSpace(string(exit.Stderr))
	} else if errno, ok := errors.AsType[syscall.Errno](err); ok {
		cause = errno.Error()
	}
	refused := &problem.Error{Cause: "cannot make network namespaces: " + cause, Remedy: "run as root, or in a container with --privileged"}
	if strings.Contains(cause, syscall.EOPNOTSUPP.Error()) {
		refused.Remedy = "load the veth driver with 'modprobe veth'"
	}
	for _, s := range []struct {
		name, bad, good string
		applies         bool
	}{
		{"user.max_net_namespaces", "0", "15000", true},
		{"user.max_user_namespaces", "0", "15000", asUser},
		{"kernel.unprivileged_userns_clone", "0", "1", asUser},
		{"kernel.apparmor_restrict_unprivileged_userns", "1", "0", asUser},
	} {
		value, _ := os.ReadFile("/proc/sys/" + strings.ReplaceAll(s.name, ".", "/"))
		if s.applies && strings.TrimSpace(string(value)) == s.bad {
			refused.Remedy = fmt.Sprintf("allow them with 'sysctl %s=%s'", s.name, s.good)
			if asUser {
				refused.Remedy += ", or run as root"
			}
		}
	}
	return refused
}
