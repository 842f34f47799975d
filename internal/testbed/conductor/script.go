package conductor

import (
	"slices"
	"sort"
	"sync"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// keptEvents bounds the record of events made by hand.
const keptEvents = 1000

// State is what events have made of a lab.
type State struct {
	Shapes  []plan.Shape // by link
	Stopped []bool       // by router
}

func (s State) clone() State { return State{slices.Clone(s.Shapes), slices.Clone(s.Stopped)} }

func (s State) apply(e plan.Event) {
	if e.Link != nil {
		s.Shapes[e.Link.Link] = e.Link.Shape
	}
	if e.Router != nil {
		s.Stopped[e.Router.Router] = e.Router.Stopped
	}
}

// script is a lab's planned events together with those made by hand. Its size
// does not grow with the lab's age.
type script struct {
	lab *plan.Lab

	mu      sync.Mutex
	settled State        // after the events whose routes have followed
	open    []plan.Event // the others
	byHand  []plan.Event
}

func newScript(lab *plan.Lab) *script {
	s := &script{lab: lab, open: slices.Clone(lab.Events)}
	s.settled.Stopped = make([]bool, len(lab.Routers))
	for _, link := range lab.Links {
		s.settled.Shapes = append(s.settled.Shapes, link.Shape)
	}
	return s
}

func (s *script) state(now time.Duration) State {
	s.mu.Lock()
	defer s.mu.Unlock()
	state := s.settled.clone()
	for _, e := range s.open[:after(s.open, now)] {
		state.apply(e)
	}
	return state
}

func (s *script) shape(link int, now time.Duration) plan.Shape { return s.state(now).Shapes[link] }

// add takes an event that happens now. It returns a lab whose changes from now
// on are those of the whole history, with what has settled as events at time 0.
func (s *script) add(e plan.Event) *plan.Lab {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.byHand = append(s.byHand[max(len(s.byHand)+1-keptEvents, 0):], e)
	s.open = slices.Insert(s.open, after(s.open, e.At), e)
	for s.open[0].At < e.At-s.lab.RerouteDelay {
		s.settled.apply(s.open[0])
		s.open = s.open[1:]
	}
	lab := *s.lab
	lab.Events = nil
	for link, shape := range s.settled.Shapes {
		if shape != lab.Links[link].Shape {
			lab.Events = append(lab.Events, plan.Event{Link: &plan.LinkEvent{Link: link, Shape: shape}})
		}
	}
	for router, stopped := range s.settled.Stopped {
		if stopped {
			lab.Events = append(lab.Events, plan.Event{Router: &plan.RouterEvent{Router: router, Stopped: true}})
		}
	}
	lab.Events = append(lab.Events, s.open...)
	return &lab
}

// events lists the planned events and the latest made by hand, in order of time.
func (s *script) events() []plan.Event {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := slices.Concat(s.lab.Events, s.byHand)
	sort.SliceStable(all, func(i, j int) bool { return all[i].At < all[j].At })
	return all
}

// after is the index of the first event later than t.
func after(events []plan.Event, t time.Duration) int {
	return sort.Search(len(events), func(i int) bool { return events[i].At > t })
}
