package replacement_test

import (
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

// letters is one cache, with objects named from a.
type letters struct{ *simtest.Lab }

func newLetters(t *testing.T, replacement, size string) letters {
	return letters{simtest.New(t, "topology: {generator: {kind: line, nodes: 2}}", "cache.replacement="+replacement, "cache.size="+size)}
}

func (l letters) ask(objects string) {
	for _, letter := range objects {
		l.Fetch("r2", int(letter-'a'))
	}
}

func (l letters) held() (objects string) {
	for object := range 26 {
		if len(l.Holders(object)) > 0 {
			objects += string(rune('a' + object))
		}
	}
	return objects
}

func TestWhoIsEvicted(t *testing.T) {
	for _, c := range []struct{ why, replacement, size, requests, want string }{
		{"the fewest hits go", "lfu", "3", "aaabbcde", "abe"},
		{"of equals, the least recent goes", "lfu", "3", "abcbacd", "acd"},
		{"a count is lost with its chunk", "lfu", "2", "aaabbcbcbcbbd", "ad"},
		{"a count outlives its chunk", "perfect-lfu", "2", "aaabbcbcbcbbd", "bd"},
		{"unless the history is too short", "{name: perfect-lfu, history: 1}", "2", "aaabcdbcdbcdbcdbe", "ae"},
		{"a scan passes by what was hit", "slru", "4", "abcdabefghij", "abij"},
		{"the upper segment overflows into the lower", "slru", "4", "abcdabcefg", "bcfg"},
		{"two hits reach the third segment", "{name: slru, segments: 3}", "3", "abcaabcde", "ace"},
		{"one segment is LRU", "{name: slru, segments: 1}", "3", "abcaade", "ade"},
		{"newcomers replace the bottom", "climb", "3", "abcdef", "abf"},
		{"a hit climbs one place", "climb", "3", "abccd", "acd"},
		{"so the top falls one place at a time", "climb", "3", "abcccbd", "bcd"},
		{"the first to expire goes", "ttl", "2", "abac", "bc"},
		{"which a refresh changes", "{name: ttl, refresh: 1}", "2", "abac", "ac"},
	} {
		l := newLetters(t, c.replacement, c.size)
		if l.ask(c.requests); l.held() != c.want {
			t.Errorf("%s: %s: after %s it holds %s, want %s", c.replacement, c.why, c.requests, l.held(), c.want)
		}
	}
}

func TestTTLExpiresWithoutTraffic(t *testing.T) {
	for refresh, want := range map[string][]string{"0": {"ab", "b", "", ""}, "1": {"ab", "ab", "a", ""}} {
		l := newLetters(t, "{name: ttl, ttl: 3500ms, refresh: "+refresh+"}", "5")
		for _, object := range []string{"a", "b", "a"} {
			l.ask(object)
			l.Advance(time.Second)
		}
		for _, objects := range want {
			if l.held() != objects {
				t.Errorf("refresh %s: at %v it holds %q, want %q", refresh, l.Now(), l.held(), objects)
			}
			l.Advance(time.Second)
		}
	}
}
