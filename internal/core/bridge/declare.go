// Package bridge runs schemes whose logic is in another program, the parent of
// ndnlab. They speak in lines of JSON, which docs/bridge.md describes.
package bridge

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
)

// Protocol is the version that a parent must state.
const Protocol = 1

// Declaration is a scheme of the parent's.
type Declaration struct {
	Name string `json:"name"`
	Role string `json:"role"`
	// Hooks are the messages that it wants besides those of its role.
	Hooks []string `json:"hooks"`
	// Params has each parameter's default, which gives its kind.
	Params map[string]json.RawMessage `json:"params"`
}

// Port carries a router's lines to the parent. Neither method keeps the line.
type Port interface {
	// Tell may wait with the line until the next Ask.
	Tell(line []byte)
	// Ask returns the parent's answer, which is valid until the next call.
	Ask(router int, line []byte) []byte
}

// Register makes the parent's schemes known. It must be called before any lab is read.
func Register(all []Declaration, port Port) error {
	for _, d := range all {
		s, err := d.scheme()
		if err != nil {
			return err
		}
		switch d.Role {
		case "placement":
			node.RegisterPlacement(s, func(r node.Router) node.Placement { return &placement{start(d, s, r, port, nil)} })
		case "replacement":
			node.RegisterReplacement(s, func(r node.Router) node.Replacement { return &replacement{start(d, s, r, port, nil)} })
		default:
			kit.RegisterController(s, func(c *kit.Control) kit.Controller { return &controller{start(d, s, c.Router, port, c.Network()), c} })
		}
	}
	return nil
}

func (d Declaration) scheme() (node.Scheme, error) {
	s := node.Scheme{Name: d.Name, Doc: "a scheme of the program that started ndnlab"}
	refuse := func(cause, remedy string) (node.Scheme, error) {
		return s, &problem.Error{Cause: fmt.Sprintf("the scheme %q %s", d.Name, cause), Remedy: remedy}
	}
	role, ok := map[string]node.Role{"placement": node.PlacementRole, "replacement": node.ReplacementRole, "controller": node.PlacementRole}[d.Role]
	if !ok {
		return refuse(fmt.Sprintf("has the role %q", d.Role), "give placement, replacement or controller")
	}
	if _, taken := schemes.Find(role, d.Name); taken || strings.TrimSpace(d.Name) == "" {
		return refuse("has no name, or one that is taken", "give it another")
	}
	for _, name := range slices.Sorted(maps.Keys(d.Params)) {
		p, ok := param(name, d.Params[name])
		if !ok || name == "name" || d.Role == "controller" && (name == "at" || name == "period") {
			return refuse(fmt.Sprintf("cannot have the parameter %s with the default %s", name, d.Params[name]), "give it a name of its own, and a number, a truth, a text or a list of words")
		}
		s.Params = append(s.Params, p)
	}
	return s, nil
}

func param(name string, byDefault json.RawMessage) (p node.Param, ok bool) {
	p = node.Param{Name: name, Min: -math.MaxFloat64, Max: math.MaxFloat64}
	var value any
	if json.Unmarshal(byDefault, &value) != nil {
		return p, false
	}
	switch v := value.(type) {
	case float64:
		if p.Default = v; !bytes.ContainsAny(byDefault, ".eE") {
			p.Kind = node.Integer
		}
	case bool:
		if p.Kind = node.Flag; v {
			p.Default = 1
		}
	case string:
		p.Kind, p.Text = node.Text, v
	case []any:
		p.Kind, p.Text = node.List, fmt.Sprintln(v...)
		return p, len(strings.Fields(p.Text)) == len(v)
	default:
		return p, false
	}
	return p, true
}
