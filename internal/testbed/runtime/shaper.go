package runtime

import (
	"fmt"
	"slices"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// Shaper is what delays, limits and loses a link's packets.
type Shaper string

// The values of --shaper.
const (
	Auto      Shaper = "auto" // Netem where the kernel has it
	Netem     Shaper = "netem"
	Userspace Shaper = "userspace" // the link model in the sending router
)

// Shapers lists the values of --shaper.
func Shapers() []string { return []string{string(Auto), string(Netem), string(Userspace)} }

// ParseShaper reads the value of --shaper.
func ParseShaper(text string) (Shaper, error) {
	if text == "" {
		return Auto, nil
	}
	if !slices.Contains(Shapers(), text) {
		return "", &problem.Error{File: "--shaper", Cause: fmt.Sprintf("unknown shaper %q", text), Remedy: problem.Suggest(text, Shapers())}
	}
	return Shaper(text), nil
}
