package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/conductor"
)

// Link is a link's settings.
type Link struct {
	From string `json:"from"`
	To   string `json:"to"`
	Way
	Down bool   `json:"down"`
	Note string `json:"note,omitempty"`
	// Reverse is the way from To to From, if that differs.
	Reverse *Way `json:"reverse,omitempty"`
}

// Way is one direction's settings.
type Way struct {
	DelayMs       float64 `json:"delayMs"`
	JitterMs      float64 `json:"jitterMs"`
	Loss          float64 `json:"loss"`          // from 0 to 1
	BandwidthMbps float64 `json:"bandwidthMbps"` // 0 is unlimited
	Queue         int     `json:"queue"`
	// Settings says the same as people type it.
	Settings Settings `json:"settings"`
}

func wayOf(s plan.Shape) Way {
	return Way{milliseconds(s.Delay), milliseconds(s.Jitter), s.Loss, s.Bandwidth / 1e6, s.Queue, settingsOf(s)}
}

// Settings are a link's, by their keys in a lab file. In a change, one that is absent stays as it is.
type Settings map[string]string

// SettingKeys lists the keys of Settings, less "down".
func SettingKeys() []string { return []string{"delay", "jitter", "loss", "bandwidth", "queue"} }

const unlimited = "unlimited"

func settingsOf(shape plan.Shape) Settings {
	s := Settings{
		"delay": unit.FormatDuration(shape.Delay), "jitter": unit.FormatDuration(shape.Jitter),
		"loss": unit.FormatFraction(shape.Loss), "bandwidth": unlimited, "queue": fmt.Sprint(shape.Queue),
	}
	if shape.Bandwidth > 0 {
		s["bandwidth"] = unit.FormatBandwidth(shape.Bandwidth)
	}
	return s
}

func set(shape *plan.Shape, key, text string) (err error) {
	var ok bool
	var allowed string
	switch key {
	case "delay":
		shape.Delay, err = unit.Duration(text)
		ok, allowed = shape.Delay >= 0 && shape.Delay <= plan.MaxDelay, "from 0 to "+unit.FormatDuration(plan.MaxDelay)
	case "jitter":
		shape.Jitter, err = unit.Duration(text)
		ok, allowed = shape.Jitter >= 0 && shape.Jitter <= plan.MaxDelay, "from 0 to "+unit.FormatDuration(plan.MaxDelay)
	case "loss":
		shape.Loss, err = unit.Fraction(text)
		ok, allowed = shape.Loss >= 0 && shape.Loss <= 1, "from 0% to 100%"
	case "bandwidth":
		if shape.Bandwidth = 0; !strings.EqualFold(text, unlimited) {
			shape.Bandwidth, err = unit.Bandwidth(text)
		}
		ok = shape.Bandwidth == 0 || shape.Bandwidth >= plan.MinBandwidth && shape.Bandwidth <= plan.MaxBandwidth
		allowed = "from " + unit.FormatBandwidth(plan.MinBandwidth) + " to " + unit.FormatBandwidth(plan.MaxBandwidth) + ", or " + unlimited
	case "queue":
		var n int64
		n, err = unit.Int(text)
		shape.Queue, ok, allowed = int(n), n >= 0 && n <= plan.MaxQueue, fmt.Sprintf("from 0 to %d", plan.MaxQueue)
	}
	switch {
	case err != nil:
		return &problem.Error{File: key, Cause: err.Error()}
	case !ok:
		return &problem.Error{File: key, Cause: fmt.Sprintf("%q is out of range", text), Remedy: "give a value " + allowed}
	}
	return nil
}

// ReverseKey starts the keys of a change that are only for the way back.
const ReverseKey = "reverse."

// reshape applies a request's parameters to a link as its from sees it, and says what they changed.
func reshape(old plan.Shape, r *http.Request) (shape plan.Shape, changed []string, err error) {
	ways := old.Ways()
	for _, key := range SettingKeys() {
		if text := strings.TrimSpace(r.FormValue(key)); r.Form.Has(key) {
			err = errors.Join(err, cmp.Or(set(&ways[0], key, text), set(&ways[1], key, text)))
		}
		if r.Form.Has(ReverseKey + key) {
			err = errors.Join(err, set(&ways[1], key, strings.TrimSpace(r.FormValue(ReverseKey+key))))
		}
	}
	before, after := [...]Settings{settingsOf(old), settingsOf(old.Back())}, [...]Settings{settingsOf(ways[0]), settingsOf(ways[1])}
	for _, key := range SettingKeys() {
		if r.Form.Has(key) && (before[0][key] != after[0][key] || before[1][key] != after[1][key]) {
			changed = append(changed, key+" "+after[0][key])
		}
		if r.Form.Has(ReverseKey+key) && (before[1][key] != after[1][key] || before[0][key] != after[0][key]) {
			changed = append(changed, "reverse "+key+" "+after[1][key])
		}
	}
	if r.Form.Has("down") {
		ways[0].Down = r.FormValue("down") == "true"
	}
	if ways[0].Down != old.Down {
		changed = append(changed, map[bool]string{true: "down", false: "up"}[ways[0].Down])
	}
	return plan.Join(ways[0], ways[1]), changed, err
}

func (a *api) changeLink(r *http.Request) (Link, error) {
	link, asker, err := a.findLink(r)
	if err != nil {
		return Link{}, err
	}
	l := &a.lab.Links[link]
	from, to := a.lab.Routers[l.From].Name, a.lab.Routers[l.To].Name
	var shape plan.Shape
	err = a.session.Change(func(now conductor.State) (event plan.Event, err error) {
		var changed []string
		shape, changed, err = reshape(now.Shapes[link].From(l, asker), r)
		// Where the directions differ, the ends are named as the request has them.
		if asker != l.From && (shape.Reverse != nil || now.Shapes[link].Reverse != nil) {
			from, to = to, from
		}
		if len(changed) > 0 {
			event.Label = from + "–" + to + " " + strings.Join(changed, ", ")
			event.Link = &plan.LinkEvent{Link: link, Shape: shape.From(l, asker)}
		}
		return event, err
	})
	note := ""
	if back := shape.Back(); shape.Jitter > shape.Delay || back.Jitter > back.Delay {
		note = "the jitter is more than the delay; no packet takes less than no time, so the mean delay is above the one given"
	}
	if spread := a.session.Spread(); spread != nil && spread.Transit[link] > shape.Shortest() {
		note = fmt.Sprintf("the way between this link's hosts takes %.3g ms, and no packet takes less", milliseconds(spread.Transit[link]))
	}
	answer := Link{From: from, To: to, Way: wayOf(shape), Down: shape.Down, Note: note}
	if shape.Reverse != nil {
		answer.Reverse = new(wayOf(*shape.Reverse))
	}
	return answer, err
}

func (a *api) changeRouter(r *http.Request) (bool, error) {
	router, err := a.findRouter(r.FormValue("node"))
	if err != nil {
		return false, err
	}
	stop := r.FormValue("down") == "true"
	return stop, a.session.Change(func(now conductor.State) (event plan.Event, _ error) {
		if now.Stopped[router] != stop {
			event.Label = a.lab.Routers[router].Name + map[bool]string{true: " stops", false: " restarts"}[stop]
			event.Router = &plan.RouterEvent{Router: router, Stopped: stop}
		}
		return event, nil
	})
}
