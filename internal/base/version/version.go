// Package version tells which ndnlab this is.
package version

import (
	"runtime/debug"
	"strings"
)

// Module is the path of ndnlab's Go module.
const Module = "github.com/ndnlab/ndnlab"

// linked is set by a release build, with
// -ldflags "-X github.com/ndnlab/ndnlab/internal/base/version.linked=v1.2.3".
var linked string

// String returns the version and, where the build knows it, the commit:
// "v1.2.3 (4cfb1d2a9e07)". A pseudo-version names its commit already.
func String() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = &debug.BuildInfo{}
	}
	return describe(linked, info)
}

func describe(linked string, info *debug.BuildInfo) string {
	var version, commit string
	if info.Main.Path == Module {
		version, commit = info.Main.Version, revision(info.Settings)
	}
	// In a program that embeds ndnlab, the settings tell that program's commit.
	for _, dep := range info.Deps {
		if dep.Path == Module {
			version = dep.Version
			if dep.Replace != nil {
				version = dep.Replace.Version
			}
		}
	}
	if linked != "" {
		version = linked
	}
	if version == "" || version == "(devel)" {
		version = "devel"
	}
	if strings.Contains(version, commit) {
		return version
	}
	return version + " (" + commit + ")"
}

func revision(settings []debug.BuildSetting) (commit string) {
	var dirty string
	for _, s := range settings {
		switch {
		case s.Key == "vcs.revision":
			commit = s.Value[:min(len(s.Value), 12)]
		case s.Key == "vcs.modified" && s.Value == "true":
			dirty = "+dirty"
		}
	}
	return commit + dirty
}

// Published returns the version by which the go command fetched this ndnlab, or the
// one that a release build was given. It is "" for a build in a checkout.
func Published() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == Module && m.Sum != "" && m.Replace == nil {
				return m.Version
			}
		}
	}
	if strings.HasPrefix(linked, "v0.0.0") { // made from no tag
		return ""
	}
	return linked
}
