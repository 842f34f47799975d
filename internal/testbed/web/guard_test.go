package web

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

func TestGuard(t *testing.T) {
	local, open := newGuard("secret", "", true), newGuard("secret", "lab.example", false)
	for _, c := range []struct {
		guard                       guard
		method, host, origin, token string
		pass                        bool
	}{
		{local, "GET", "127.0.0.1:8363", "", "", true},
		{local, "GET", "LOCALHOST:9000", "http://localhost:9000", "", true},
		{local, "GET", "[::1]:8363", "", "", true},
		{local, "GET", "other.example:8363", "", "secret", false},
		{local, "GET", "localhost.other.example", "", "", false},
		{local, "GET", "192.0.2.1:8363", "", "", false},
		{local, "GET", "", "", "", false},
		{local, "GET", "127.0.0.1:8363", "http://other.example", "", false},
		{local, "POST", "127.0.0.1:8363", "http://127.0.0.1:8363", "secret", true},
		{local, "POST", "127.0.0.1:8363", "http://127.0.0.1:3000", "secret", false},
		{local, "POST", "127.0.0.1:8363", "null", "secret", false},
		{local, "POST", "127.0.0.1:8363", "", "", false},
		{local, "DELETE", "127.0.0.1:8363", "", "secreT", false},
		{open, "GET", "192.0.2.1:8363", "", "", true},
		{open, "GET", "lab.example:8363", "", "", true},
		{open, "GET", "other.example:8363", "", "", false},
		{open, "POST", "lab.example:8363", "", "", false},
	} {
		r, w := httptest.NewRequest(c.method, "/", nil), httptest.NewRecorder()
		r.Host = c.host
		r.Header.Set("Origin", c.origin)
		r.Header.Set("Authorization", "Bearer "+c.token)
		passed := false
		c.guard.wrap(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { passed = true })).ServeHTTP(w, r)
		if passed != c.pass || !passed && w.Code != http.StatusForbidden {
			t.Errorf("%+v: passed %v with status %d", c, passed, w.Code)
		}
	}
}

func TestListen(t *testing.T) {
	var urls []string
	for _, address := range []string{"", "", "0"} {
		s, err := Listen(address)
		if err != nil || !strings.HasPrefix(s.URL, "http://127.0.0.1:") {
			t.Fatalf("%q: %+v, %v", address, s, err)
		}
		defer s.Close()
		urls = append(urls, s.URL)
	}
	for _, address := range []string{strings.TrimPrefix(urls[0], "http://"), "no port", "70000"} {
		if _, err := Listen(address); !problem.Is(err) {
			t.Errorf("%q: %v", address, err)
		}
	}
}
