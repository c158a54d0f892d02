package job

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// The room for garbage in this process, in bytes. Go's default is as much as is in use, which
// collects a small heap all the time and doubles a large one.
const leastRoom, mostRoom = 128 << 20, 1 << 30

// PaceCollector keeps the room for garbage within bounds from now on, unless GOGC is set.
func PaceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(gcPercent(0))
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		percent := gcPercent(0)
		for range time.Tick(100 * time.Millisecond) {
			metrics.Read(live)
			if wanted := gcPercent(live[0].Value.Uint64()); wanted != percent {
				percent = wanted
				debug.SetGCPercent(percent)
			}
		}
	}()
}

// gcPercent is at most 800, since the heap may grow a long way between two looks at it.
func gcPercent(live uint64) int {
	room := min(max(live, leastRoom), mostRoom)
	return int(min(800, max(10, 100*room/max(1, live))))
}
