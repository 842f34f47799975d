package rig

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// Docker runs the docker command, and returns the words that it prints.
func Docker(t testing.TB, args ...string) []string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command("docker", args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("docker %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return strings.Fields(string(out))
}

// Containers names those of the lab called Name, or of one of its nodes.
func (r *Rig) Containers(node ...string) []string {
	r.t.Helper()
	args := []string{"ps", "--all", "--format", "{{.Names}}", "--filter", "label=ndnlab.lab=" + r.Name}
	for _, n := range node {
		args = append(args, "--filter", "label=ndnlab.node="+n)
	}
	return Docker(r.t, args...)
}

// Processes lists those that run the rig's Binary, with their environments.
func (r *Rig) Processes() map[int]string {
	found := map[int]string{}
	links, _ := filepath.Glob("/proc/[0-9]*/exe")
	for _, link := range links {
		if path, _ := os.Readlink(link); path == r.Binary {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(link)))
			env, _ := os.ReadFile(filepath.Join(filepath.Dir(link), "environ"))
			found[pid] = string(env)
		}
	}
	return found
}

// Left lists the containers, processes and host interfaces that the rig's lab has left.
func (r *Rig) Left(runtime string) (left []string) {
	r.t.Helper()
	if runtime == "docker" {
		left = r.Containers()
	}
	for pid := range r.Processes() {
		left = append(left, fmt.Sprint("process ", pid))
	}
	devices, _ := net.Interfaces()
	for _, d := range devices {
		if strings.HasPrefix(d.Name, "face") {
			left = append(left, "interface "+d.Name)
		}
	}
	return left
}

// WantNothingLeft fails the test if anything is left right now.
func (r *Rig) WantNothingLeft(runtime string) {
	r.t.Helper()
	if left := r.Left(runtime); len(left) > 0 {
		r.t.Errorf("left behind: %v", left)
	}
	if records, _ := filepath.Glob(filepath.Join(r.Dir, "state", "*.json")); len(records) > 0 {
		r.t.Errorf("left in the state folder: %v", records)
	}
}

// Eventually polls until there is nothing to list.
func Eventually(t testing.TB, what string, list func() []string) {
	t.Helper()
	for deadline := time.Now().Add(Patience); ; time.Sleep(200 * time.Millisecond) {
		if left := list(); len(left) == 0 {
			return
		} else if time.Now().After(deadline) {
			t.Fatalf("%s: %v", what, left)
		}
	}
}
