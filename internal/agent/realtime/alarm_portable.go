//go:build !linux || portable

package realtime

import "time"

type alarm struct{ timer *time.Timer }

func newAlarm(ring func()) (*alarm, error) { return &alarm{time.AfterFunc(longestSleep, ring)}, nil }

// set replaces the time of the next ring.
func (a *alarm) set(after time.Duration) { a.timer.Reset(after) }

func (a *alarm) close() { a.timer.Stop() }
