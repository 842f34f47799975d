package version

import (
	"runtime/debug"
	"testing"
)

func TestDescribe(t *testing.T) {
	const commit = "4cfb1d2a9e07aaaaaaaaaaaaaaaaaaaaaaaaaaaa"
	clean := []debug.BuildSetting{{Key: "vcs.revision", Value: commit}, {Key: "vcs.modified", Value: "false"}}
	dirty := []debug.BuildSetting{clean[0], {Key: "vcs.modified", Value: "true"}}
	own := func(version string, settings []debug.BuildSetting) *debug.BuildInfo {
		return &debug.BuildInfo{Main: debug.Module{Path: Module, Version: version}, Settings: settings}
	}
	embedded := func(dep debug.Module) *debug.BuildInfo {
		return &debug.BuildInfo{Main: debug.Module{Path: "example.org/mine", Version: "v9.0.0"}, Deps: []*debug.Module{&dep}, Settings: clean}
	}
	for _, c := range []struct {
		linked string
		info   *debug.BuildInfo
		want   string
	}{
		{"", &debug.BuildInfo{}, "devel"},
		{"", own("(devel)", nil), "devel"},
		{"", own("(devel)", dirty), "devel (4cfb1d2a9e07+dirty)"},
		{"", own("v1.2.3", clean), "v1.2.3 (4cfb1d2a9e07)"},
		{"", own("v0.0.0-20260101000000-4cfb1d2a9e07+dirty", dirty), "v0.0.0-20260101000000-4cfb1d2a9e07+dirty"},
		{"v2.0.0", own("(devel)", clean), "v2.0.0 (4cfb1d2a9e07)"},
		{"", embedded(debug.Module{Path: Module, Version: "v1.2.3"}), "v1.2.3"},
		{"", embedded(debug.Module{Path: Module, Version: "v1.2.3", Replace: &debug.Module{Path: "../ndnlab"}}), "devel"},
	} {
		if got := describe(c.linked, c.info); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
