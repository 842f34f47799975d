package state

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// Record is what a lab's supervisor wrote down.
type Record struct {
	Name     string    `json:"name"`
	Runtime  string    `json:"runtime"`
	Routers  int       `json:"routers"`
	Started  time.Time `json:"started"`
	PID      int       `json:"pid"`
	PIDSpace string    `json:"pidSpace"`      // where PID means the supervisor
	URL      string    `json:"url,omitempty"` // empty until Publish
	Token    string    `json:"token,omitempty"`
	// Alive means that the supervisor still holds the name.
	Alive bool `json:"-"`
}

// List returns the records by name, those of killed supervisors too.
func List() ([]Record, error) {
	var records []Record
	err := exclusively(func(dir string) error {
		files, err := os.ReadDir(dir)
		for _, file := range files {
			if r, ok := read(dir, file.Name()); ok {
				records = append(records, r)
			}
		}
		return err
	})
	slices.SortFunc(records, func(a, b Record) int { return strings.Compare(a.Name, b.Name) })
	return records, err
}

func read(dir, file string) (r Record, ok bool) {
	key, ok := strings.CutSuffix(file, ".json")
	if !ok {
		return r, false
	}
	text, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil || json.Unmarshal(text, &r) != nil || Key(r.Name) != key {
		return r, false
	}
	lock := flock.New(filepath.Join(dir, key+".lock"))
	defer lock.Close()
	free, err := lock.TryLock()
	r.Alive = err == nil && !free
	return r, true
}

// Find returns the running lab of a name, or for "" the only one. Otherwise
// its problem.Error lists those that run.
func Find(name string) (Record, error) {
	records, err := List()
	if err != nil {
		return Record{}, err
	}
	var running []Record
	var names []string
	for _, r := range records {
		switch {
		case r.Alive:
			running, names = append(running, r), append(names, r.Name)
		case r.Name == name:
			return Record{}, &problem.Error{Cause: fmt.Sprintf("the process that ran the lab %q has gone", name), Remedy: "remove what is left with 'ndnlab down'"}
		}
	}
	i, err := Pick(name, names)
	if err != nil {
		return Record{}, err
	}
	return running[i], nil
}

// Pick finds a command's NAME among those of labs. It may be "" when there is one.
func Pick(name string, names []string) (int, error) {
	switch i := slices.Index(names, name); {
	case i >= 0:
		return i, nil
	case name != "":
		return 0, &problem.Error{Cause: fmt.Sprintf("no lab named %q is running", name), Remedy: problem.Suggest(name, names)}
	case len(names) == 0:
		return 0, &problem.Error{Cause: "no lab is running", Remedy: "start one with 'ndnlab up'"}
	case len(names) > 1:
		return 0, &problem.Error{Cause: "several labs are running", Remedy: "name one of them: " + strings.Join(names, ", ")}
	}
	return 0, nil
}

// Supervisor returns the process that holds the name. A folder shared with a
// container can hold numbers that mean another process here.
func (r Record) Supervisor() (*os.Process, error) {
	if !r.Alive || r.PID <= 0 || r.PIDSpace != pidSpace() {
		return nil, fmt.Errorf("the lab %q is run from another machine or container; end it there", r.Name)
	}
	return os.FindProcess(r.PID)
}

func pidSpace() string {
	host, _ := os.Hostname()
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return host + " " + namespace
}

// Held reports whether the supervisor that wrote r holds the name now.
func (r Record) Held() (bool, error) {
	var now Record
	err := exclusively(func(dir string) error {
		now, _ = read(dir, Key(r.Name)+".json")
		return nil
	})
	return now.Alive && now.PID == r.PID && now.Started.Equal(r.Started), err
}
