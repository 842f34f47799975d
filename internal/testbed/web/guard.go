package web

import (
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
)

// guard keeps other sites' pages from reading a lab, and anyone without the
// token from changing it.
type guard struct {
	token    string
	names    []string // that a Host header may hold
	loopback bool     // the server listens there alone
}

func newGuard(token, listenHost string, loopback bool) guard {
	g := guard{token: token, names: []string{"localhost"}, loopback: loopback}
	if listenHost != "" {
		g.names = append(g.names, strings.ToLower(listenHost))
	}
	if machine, err := os.Hostname(); err == nil && !loopback {
		g.names = append(g.names, strings.ToLower(machine))
	}
	return g
}

// ownHost refuses names that another site could point at this machine. The
// port is free, for the sake of tunnels and published ports.
func (g guard) ownHost(header string) bool {
	host := strings.ToLower((&url.URL{Host: header}).Hostname())
	if address, err := netip.ParseAddr(host); err == nil {
		return address.IsLoopback() || !g.loopback
	}
	return slices.Contains(g.names, host)
}

func (g guard) hasToken(r *http.Request) bool {
	return subtle.ConstantTimeCompare([]byte(r.Header.Get("Authorization")), []byte("Bearer "+g.token)) == 1
}

func (g guard) wrap(next http.Handler) http.Handler {
	const maxBody = 64 << 10
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		origin := r.Header.Get("Origin")
		switch {
		case !g.ownHost(r.Host):
			refuse(w, http.StatusForbidden, "this lab does not answer to that host name; use its address, or give the name to --listen")
		case origin != "" && !strings.EqualFold(origin, "http://"+r.Host):
			refuse(w, http.StatusForbidden, "this lab does not answer pages of another origin")
		case r.Method != http.MethodGet && r.Method != http.MethodHead && !g.hasToken(r):
			refuse(w, http.StatusForbidden, "changing the lab needs the token in the address that 'ndnlab status' prints")
		default:
			r.Body = http.MaxBytesReader(w, r.Body, maxBody)
			next.ServeHTTP(w, r)
		}
	})
}
