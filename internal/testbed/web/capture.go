package web

import (
	"context"
	"encoding/gob"
	"net/http"

	"github.com/ndnlab/ndnlab/internal/testbed/conductor"
)

// captureBacklog bounds what waits for a slow reader. Further packets are counted instead.
const captureBacklog = 4096

// capture streams gob-encoded conductor.Datagrams until the caller goes.
func (a *api) capture(w http.ResponseWriter, r *http.Request) {
	link, router, err := a.findLink(r)
	if err != nil {
		fail(w, err)
		return
	}
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	backlog := make(chan conductor.Datagram, captureBacklog)
	go func() {
		defer close(backlog)
		missed := 0
		// The stream's end tells the caller all there is to tell.
		_ = a.session.Capture(ctx, link, router, func(d conductor.Datagram) {
			d.Missed += missed
			select {
			case backlog <- d:
				missed = 0
			default:
				missed = d.Missed + 1
			}
		})
	}()
	w.Header().Set("Content-Type", "application/octet-stream")
	flusher, encoder := http.NewResponseController(w), gob.NewEncoder(w)
	for len(backlog) > 0 || flusher.Flush() == nil {
		if d, ok := <-backlog; !ok || encoder.Encode(d) != nil {
			return
		}
	}
}
