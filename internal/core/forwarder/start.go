package forwarder

import (
	"cmp"
	"fmt"
	"maps"
	"runtime"

	"github.com/cespare/xxhash/v2"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/core/sharing"
	"github.com/ndnlab/ndnlab/node"
)

// bound is a scheme in one of its roles or hooks.
type bound[T any] struct {
	*scheme
	impl T
}

type hooks struct {
	interest []bound[node.InterestHook]
	miss     []bound[node.MissHook]
	serve    []bound[node.ServeHook]
	data     []bound[node.DataHook]
	cache    []bound[node.CacheHook]
	message  []bound[node.MessageHook]
	push     []bound[node.PushHook]
	answer   []bound[node.AnswerHook]
	timeout  []bound[node.TimeoutHook]
	nack     []bound[node.NackHook]
}

// noHooks is shared by all routers that have none, and never changed.
var noHooks hooks

func hook[T any](s *scheme, listOf func(*hooks) *[]bound[T]) {
	if impl, ok := s.instance.(T); ok {
		if s.r.hooks == &noHooks {
			s.r.hooks = &hooks{}
		}
		list := listOf(s.r.hooks)
		*list = append(*list, bound[T]{s, impl})
	}
}

func (r *Router) startSchemes() (err error) {
	cache, s := &r.Plan.Cache, &r.store
	s.capacity, s.limit = cache.Most(), cache.Bytes
	startPlacement := func() (err error) {
		r.placement, err = start[node.Placement](r, node.PlacementRole, &cache.Placement, allClasses)
		return err
	}
	startForwarding := func() (err error) {
		r.forwarding, err = start[node.Forwarding](r, node.ForwardingRole, &r.Plan.Forwarding, allClasses)
		return err
	}
	order := []func() error{startPlacement, startForwarding}
	if cache.Placement.Brought {
		order = []func() error{startForwarding, startPlacement}
	}
	for _, step := range order {
		if err := step(); err != nil {
			return err
		}
	}
	r.forwarding.forwards, r.plainly = true, r.forwarding.name == plan.PlainForwarding
	if s.capacity == 0 {
		return nil
	}

	if s.sharing, err = sharing.New(cache.Sharing, s.capacity); err != nil {
		return err
	}
	if s.classes = s.sole[:]; s.sharing != nil {
		s.classes, s.use = make([]class, len(cache.Sharing.Weights)), make([]int, len(cache.Sharing.Weights))
	}
	for i := range s.classes {
		c, number := &s.classes[i], i
		if c.share = s.capacity; s.sharing == nil {
			number = allClasses
		}
		if c.bound, err = start[node.Replacement](r, node.ReplacementRole, &cache.Replacement, number); err != nil {
			return err
		}
		c.admit, _ = c.impl.(node.AdmitHook)
	}
	return nil
}

// start makes the instance that plays a role, or finds the one that brought it.
func start[T any](r *Router, role node.Role, choice *plan.Choice, class int) (bound[T], error) {
	name := cmp.Or(choice.Name, plan.RoleOf(role).Plain)
	if choice.Brought {
		for _, s := range r.schemes {
			if impl, ok := s.instance.(T); ok && s.name == name {
				return bound[T]{s, impl}, nil
			}
		}
		return bound[T]{}, fmt.Errorf("the scheme %q lacks the methods of a role that it brings", name)
	}
	entry, ok := schemes.Find(role, name)
	if !ok {
		return bound[T]{}, fmt.Errorf("this executable has no scheme %q", name)
	}
	name = entry.Scheme.Name
	id := func(name string) uint32 { return uint32(xxhash.Sum64String(name)) + uint32(role) }
	s := &scheme{r: r, name: name, id: id(name), randID: id(cmp.Or(entry.Scheme.RandName, name)), choice: choice, class: class, oracle: entry.Scheme.Oracle}
	if len(choice.Params) < len(entry.Scheme.Params) {
		s.choice = &plan.Choice{Params: schemes.Defaults(entry.Scheme), Facts: choice.Facts}
		maps.Copy(s.choice.Params, choice.Params)
	}
	r.running = s
	s.instance = entry.New(s)
	impl := s.instance.(T)
	r.running = nil
	r.schemes = append(r.schemes, s)
	hook(s, func(h *hooks) *[]bound[node.InterestHook] { return &h.interest })
	hook(s, func(h *hooks) *[]bound[node.MissHook] { return &h.miss })
	hook(s, func(h *hooks) *[]bound[node.ServeHook] { return &h.serve })
	hook(s, func(h *hooks) *[]bound[node.DataHook] { return &h.data })
	hook(s, func(h *hooks) *[]bound[node.CacheHook] { return &h.cache })
	hook(s, func(h *hooks) *[]bound[node.MessageHook] { return &h.message })
	hook(s, func(h *hooks) *[]bound[node.PushHook] { return &h.push })
	hook(s, func(h *hooks) *[]bound[node.AnswerHook] { return &h.answer })
	hook(s, func(h *hooks) *[]bound[node.TimeoutHook] { return &h.timeout })
	hook(s, func(h *hooks) *[]bound[node.NackHook] { return &h.nack })
	return bound[T]{s, impl}, nil
}

// Blame turns a panic that came out of the router into an error that names the
// scheme. Call it from the deferred function, for the sake of the stack.
func (r *Router) Blame(recovered any) error {
	who := "the forwarder"
	if r.running != nil {
		who = fmt.Sprintf("the scheme %q", r.running.name)
		r.running = nil
	}
	return &Panic{fmt.Sprintf("router %q: %s panicked: %v", r.Plan.Name, who, recovered), Stack()}
}

// Stack is the caller's stack. Package runtime/debug would slow a router's start (see package labrouter).
func Stack() string {
	text := make([]byte, 32<<10)
	return string(text[:runtime.Stack(text, false)])
}

// Panic is a crash inside a router.
type Panic struct {
	Summary string
	Stack   string
}

func (p *Panic) Error() string { return p.Summary + "\n" + p.Stack }
