// Package gateway lets NDN applications on this host join a running lab. Their
// packets reach a router through its control stream, and the prefixes that they
// register are routed from every router.
package gateway

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/agent/appface"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Socket is a router's Unix socket on the host.
type Socket struct {
	Node string `json:"node"`
	Path string `json:"path"`
}

// Parse reads and checks the values of --expose, each NODE or NODE=PATH.
// Sockets without a path are put in dir.
func Parse(values []string, lab *plan.Lab, dir string) (sockets []Socket, err error) {
	names := lab.RouterNames()
	for _, value := range values {
		name, path := split(value, names)
		router := slices.Index(names, name)
		if router < 0 {
			return nil, &problem.Error{File: "--expose", Cause: fmt.Sprintf("there is no node %q", name), Remedy: problem.Suggest(name, names)}
		}
		if path == "" {
			path = pathIn(dir, router)
		}
		if path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
		if err = appface.Check(path); err == nil && slices.ContainsFunc(sockets, func(s Socket) bool { return s.Path == path }) {
			err = fmt.Errorf("%s is given twice", path)
		}
		if err != nil {
			return nil, &problem.Error{File: "--expose", Cause: err.Error(), Remedy: "name another path, as in NODE=PATH"}
		}
		sockets = append(sockets, Socket{name, path})
	}
	return sockets, nil
}

// pathIn does not use the router's name, which may hold anything.
func pathIn(dir string, router int) string {
	return filepath.Join(dir, fmt.Sprintf("node%d.sock", router+1))
}

// split takes the longest known name, since names may hold = too.
func split(value string, names []string) (name, path string) {
	for end := len(value); end >= 0; end = strings.LastIndexByte(value[:end], '=') {
		if slices.Contains(names, value[:end]) {
			return value[:end], value[min(end+1, len(value)):]
		}
	}
	name, path, _ = strings.Cut(value, "=")
	return name, path
}
