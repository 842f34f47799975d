package run

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// stop starts a command, and signals it once a file has grown to a size.
func stop(t *testing.T, dir, words, file string, size int64, signal syscall.Signal) testenv.Output {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), testenv.Binary(t), strings.Fields(words)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(2 * time.Millisecond) {
		if found, _ := filepath.Glob(filepath.Join(dir, file)); len(found) > 0 {
			if info, err := os.Stat(found[0]); err == nil && info.Size() >= size {
				break
			}
		}
		if time.Now().After(deadline) {
			t.Fatalf("%s did not appear", file)
		}
	}
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait() // the status tells
	return testenv.Output{Stdout: stdout.String(), Stderr: stderr.String(), Status: cmd.ProcessState.ExitCode()}
}

func TestInterruptSavesWhatThereIs(t *testing.T) {
	dir := workdir(t, small)
	out := stop(t, dir, "run lab.yaml --runtime sim --json --out a --log-requests --set run.warmup=0s --set run.duration=1000h", "a/.ndnlab-writing-*", 1<<16, syscall.SIGINT)
	r := saved(t, dir, "a")
	run := r.Runs[0]
	if out.Status != 130 || !json.Valid([]byte(out.Stdout)) || !r.Partial || run.PartialReason != "interrupted" || run.Requests == 0 {
		t.Errorf("status %d, reason %q, %d requests\n%s", out.Status, run.PartialReason, run.Requests, out.Stderr)
	}
	if logged := len(rows(t, dir, "a", "requests.csv")); logged != int(run.Requests) {
		t.Errorf("%d of %d requests are in the log", logged, run.Requests)
	}
	contains(t, read(t, dir, "a", "report.html"), "partial: interrupted")
}

func TestResumeGivesTheSameResult(t *testing.T) {
	dir := workdir(t, small)
	// The first runs are short and the last long, so that the signal falls between.
	const command = "run lab.yaml --jobs 1 --sweep run.duration=10s,11s,12s,2000s"
	ndnlab(t, dir, 0, command+" --out whole")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		if err := os.RemoveAll(filepath.Join(dir, "results")); err != nil {
			t.Fatal(err)
		}
		stop(t, dir, command, "results/*/unfinished/3.json", 1, signal)
		folders, _ := filepath.Glob(filepath.Join(dir, "results", "*"))
		if r, err := result.Read(folders[0]); err != nil || len(r.Runs) < 3 {
			t.Fatalf("after %v: %v, %v", signal, r, err)
		}
		contains(t, ndnlab(t, dir, 2, command+" --resume --set cache.size=21").Stderr, "the lab has changed")
		if out := ndnlab(t, dir, 0, command+" --resume"); !strings.Contains(out.Stderr, "3 of 4 runs are done") && !strings.Contains(out.Stderr, "4 of 4 runs are done") {
			t.Errorf("after %v: %s", signal, out.Stderr)
		}
		if !maps.Equal(files(t, folders[0]), files(t, filepath.Join(dir, "whole"))) {
			t.Errorf("after %v the folder differs from that of a sweep that was never stopped", signal)
		}
	}
}

// onTmpfs runs ndnlab with --out on a file system of its own, which is then copied to "left".
func onTmpfs(t *testing.T, dir, options, words string) (stdout, stderr string, status int) {
	t.Helper()
	const script = `mkdir disk left && mount -t tmpfs -o "$1" tmpfs disk || exit 99
shift; "$@" --out disk/a; status=$?
cp -r disk/. left; exit $status`
	unshare := testenv.Tool(t, "unshare")
	if exec.Command(unshare, "-rm", "mount", "-t", "tmpfs", "tmpfs", t.TempDir()).Run() != nil {
		testenv.Missing(t, "mount namespaces")
	}
	var out, errs bytes.Buffer
	cmd := exec.Command(unshare, append([]string{"-rm", "sh", "-c", script, "sh", options, testenv.Binary(t)}, strings.Fields(words)...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &errs
	_ = cmd.Run() // the status tells
	return out.String(), errs.String(), cmd.ProcessState.ExitCode()
}

func TestReadOnlyFolderIsFoundFirst(t *testing.T) {
	_, stderr, status := onTmpfs(t, workdir(t, small), "ro", "run lab.yaml --runtime sim --set run.duration=1000h")
	if contains(t, stderr, "read-only file system"); status != 2 {
		t.Errorf("exit status %d", status)
	}
}

func TestFullDiskLeavesOnlyWholeFiles(t *testing.T) {
	const command = "run lab.yaml --repeat 3 --log-requests --jobs 1"
	roomy := workdir(t, small)
	ndnlab(t, roomy, 0, command+" --out a")
	whole := files(t, filepath.Join(roomy, "a"))
	for _, size := range []string{"8k", "200k", "400k", "560k"} {
		dir := workdir(t, small)
		stdout, stderr, status := onTmpfs(t, dir, "size="+size, command)
		if contains(t, stderr, "no space left on device", "cannot write disk/a/"); status != 1 || !strings.Contains(stdout, "small:") {
			t.Errorf("%s: exit status %d, and the figures shown are %q", size, status, stdout)
		}
		if _, err := os.Stat(filepath.Join(dir, "left", "a")); err != nil {
			continue
		}
		r, err := result.Read(filepath.Join(dir, "left", "a"))
		if err != nil {
			t.Fatalf("%s: %v", size, err)
		}
		for name, content := range files(t, filepath.Join(dir, "left", "a")) {
			if _, known := whole[name]; !known && filepath.Ext(name) != ".json" || !r.Partial && known && filepath.Ext(name) != ".json" && content != whole[name] {
				t.Errorf("%s: %s is not whole", size, name)
			}
		}
	}
}
