package bench

import (
	"syscall"
	"time"
)

// processorTime returns what this process has used, without its children.
func processorTime() time.Duration {
	var created, ended, kernel, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess() // neither fails for a process's own handle
	_ = syscall.GetProcessTimes(self, &created, &ended, &kernel, &user)
	span := func(t syscall.Filetime) time.Duration {
		return 100 * (time.Duration(t.HighDateTime)<<32 + time.Duration(t.LowDateTime))
	}
	return span(kernel) + span(user)
}
