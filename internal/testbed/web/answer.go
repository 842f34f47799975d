package web

import (
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// refusal is the body of any answer but 200. With 400 it was a problem.Error.
type refusal struct {
	Error string `json:"error"`
}

// answer serves a function's value as JSON. Parameters come in the query or a form.
func answer[T any](f func(*http.Request) (T, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if value, err := f(r); err != nil {
			fail(w, err)
		} else {
			reply(w, http.StatusOK, value)
		}
	})
}

func fail(w http.ResponseWriter, err error) {
	if problem.Is(err) {
		refuse(w, http.StatusBadRequest, err.Error())
	} else {
		refuse(w, http.StatusInternalServerError, err.Error())
	}
}

func refuse(w http.ResponseWriter, status int, why string) { reply(w, status, refusal{why}) }

func reply[T any](w http.ResponseWriter, status int, value T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // the caller has gone
}

func (a *api) findRouter(name string) (int, error) {
	for i := range a.lab.Routers {
		if a.lab.Routers[i].Name == name {
			return i, nil
		}
	}
	return 0, &problem.Error{
		Cause:  fmt.Sprintf("the lab %q has no node named %q", a.lab.Name, name),
		Remedy: problem.Suggest(name, a.lab.RouterNames()),
	}
}

// findLink reads the parameters from and to, and returns the link and its end at from.
func (a *api) findLink(r *http.Request) (link, from int, err error) {
	if from, err = a.findRouter(r.FormValue("from")); err != nil {
		return 0, 0, err
	}
	to, err := a.findRouter(r.FormValue("to"))
	if err != nil {
		return 0, 0, err
	}
	var known []string
	for _, face := range a.lab.Routers[from].Faces {
		l := a.lab.Links[face.Link]
		other := l.Other(from)
		if other == to {
			return face.Link, from, nil
		}
		known = append(known, a.lab.Routers[from].Name+"–"+a.lab.Routers[other].Name)
	}
	return 0, 0, &problem.Error{
		Cause:  fmt.Sprintf("no link joins %q and %q", r.FormValue("from"), r.FormValue("to")),
		Remedy: problem.Suggest("", known),
	}
}
