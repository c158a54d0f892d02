//go:build !linux

package bench

import "time"

// An alarm sleeps for short times, as nearly as Go's timers do.
type alarm struct{}

func newAlarm() (*alarm, error) { return new(alarm), nil }

func (*alarm) sleep(d time.Duration) error {
	time.Sleep(d)
	return nil
}

func (*alarm) close() error { return nil }
