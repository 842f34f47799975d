package conductor

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/control"
)

// Failure is a router's part in the end of a run.
type Failure struct {
	Router string
	Host   string // "" is this machine
	Cause  error
	// Others counts the further routers that went, or fell silent, with it.
	Others int
	Log    string // its last lines
	// Lost says which host was lost, if all its routers went together.
	Lost string

	router *router
}

func (f *Failure) Error() string {
	if f.Lost != "" {
		return f.Lost
	}
	text := fmt.Sprintf("router %q", f.Router)
	cause := strings.TrimLeft(strings.TrimPrefix(f.Cause.Error(), text), ": ") // a crash names the router too
	if f.Host != "" {
		text += fmt.Sprintf(" on host %q", f.Host)
	}
	if errors.Is(f.Cause, control.ErrGone) {
		text += " has gone: it was killed, or its stream broke"
	} else {
		text += ": " + cause
	}
	if f.Others > 0 {
		text += fmt.Sprintf("; so did %d more, which points to their machine or its Docker engine", f.Others)
	}
	if f.Log != "" {
		text += "\nits last log lines:\n    " + strings.ReplaceAll(f.Log, "\n", "\n    ")
	}
	return text
}

func (f *Failure) Unwrap() error { return f.Cause }

// blame names the router in an error, unless the caller merely gave up.
func (r *router) blame(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return err
	}
	return &Failure{Router: r.plan.Name, Host: r.process.Host, Cause: err, router: r}
}

const logLines = 20

// explain adds what takes a moment to learn about a failure.
func (s *Session) explain(err error) error {
	failure, ok := errors.AsType[*Failure](err)
	if !ok {
		return err
	}
	told := *failure
	told.Log = failure.router.process.Log.Last(logLines)
	if crash, ok := errors.AsType[*control.Crash](err); ok {
		// The log ends in the whole stack, of which only the top tells.
		before, _, _ := strings.Cut(failure.router.process.Log.String(), crash.Stack)
		lines := strings.Split(strings.TrimSpace(before), "\n")
		told.Log = strings.Join(append(lines[max(len(lines)-logLines/2, 0):], topOf(crash.Stack)...), "\n")
		return &told
	}
	if told.Host != "" {
		time.Sleep(settle)
	}
	for _, r := range s.routers {
		if r != failure.router && r.silent() {
			told.Others++
		}
	}
	if told.Host != "" && told.Others > 0 {
		told.Lost = s.lostHosts(failure.router.process.Via)
	}
	return &told
}

// settle is the time for the ends of a host's other streams to arrive.
const settle = 500 * time.Millisecond

func (r *router) silent() bool { return r.frozen.Load() || errors.Is(r.client.Err(), control.ErrGone) }

// lostHosts names the hosts of which no router answers.
func (s *Session) lostHosts(via string) string {
	routers, answering := map[string]int{}, map[string]bool{}
	for _, r := range s.routers {
		routers[r.process.Host]++
		answering[r.process.Host] = answering[r.process.Host] || !r.silent()
	}
	var lost []string
	for _, host := range slices.Sorted(maps.Keys(routers)) {
		if !answering[host] {
			lost = append(lost, fmt.Sprintf("host %q was lost: none of its %d routers answers", host, routers[host]))
		}
	}
	switch {
	case len(lost) < len(routers) || via == "" || routers[via] == len(s.routers):
		return strings.Join(lost, "; ")
	case len(lost) == 1:
		return fmt.Sprintf("%s; or else host %q was, through which they are reached", lost[0], via)
	}
	return fmt.Sprintf("host %q was lost, or the way to it: all %d routers are reached through it, and none answers", via, len(s.routers))
}

// topOf returns the frames of a stack that led to its first panic, two lines each.
func topOf(stack string) []string {
	lines := strings.Split(strings.TrimSpace(stack), "\n")
	for i, line := range slices.Backward(lines) {
		if strings.HasPrefix(line, "panic(") {
			lines = lines[min(i+2, len(lines)):]
			break
		}
	}
	return lines[:min(len(lines), logLines/2)]
}
