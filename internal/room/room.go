// Package room ends work that outgrows the memory of this process, before Go or the system
// ends the process. Go cannot recover from an allocation that fails.
package room

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"sync"
	"time"

	"github.com/pbnjay/memory"
)

// RanOut is in the text of every error about a lack of memory.
const RanOut = "ran out of memory"

// An Error says that this process has too little memory.
type Error struct{ bound bound }

func (e *Error) Error() string {
	return fmt.Sprintf("the run %s: it needs more than the %d MiB %s, so make the model smaller or give it more", RanOut, e.bound.bytes>>20, e.bound.cause)
}

// Lacking reports whether an error is a lack of memory. It goes by the text, which is all that comes from a worker.
func Lacking(err error) bool { return err != nil && strings.Contains(err.Error(), RanOut) }

// asked is GOMEMLIMIT.
var asked = debug.SetMemoryLimit(-1)

// The shares of a bound, in per cent.
const (
	crowded = 50 // of live data: from here on the collector may fall behind
	full    = 85 // of live data
	collect = 88 // with garbage: the collector tries to keep below it
	brim    = 94 // with garbage
	fatal   = 98 // with garbage
)

// A use is the memory that Go has, in bytes. live is as of the last collection.
type use struct{ mapped, used, live int64 }

func measure() use {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"},
	}
	metrics.Read(samples)
	at := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	used := at(0) - at(1) - at(2)
	return use{at(0), used, used - at(3) + min(at(3), at(4))}
}

func (b bound) share(percent int64) int64 { return b.bytes * percent / 100 }

var system struct {
	sync.Mutex
	bounds
	read time.Time
	// collecting is the limit that the collector has been given.
	collecting int64
}

// look returns the use, the system's bounds, and the least of those and GOMEMLIMIT.
func look() (u use, b bounds, least bound) {
	system.Lock()
	defer system.Unlock()
	if u = measure(); time.Since(system.read) > time.Second/4 {
		system.bounds, system.read = readBounds(os.DirFS("/"), int64(memory.TotalMemory()), u.mapped), time.Now()
	}
	least = system.hard
	least.lower(asked, "that GOMEMLIMIT allows")
	return u, system.bounds, least
}

// Whole returns the memory of the machine, or of the container or cluster job if that is less. It is 0 if unknown.
func Whole() uint64 {
	_, b, _ := look()
	return uint64(withinAllotted(b.whole))
}

// Need comes before one allocation of so many bytes. It panics with an *Error if they do not fit.
func Need(bytes int) {
	const small = 2 << 20 // Watch sees to those
	if bytes >= small {
		need(int64(bytes))
	}
}

func need(bytes int64) {
	for collected := false; ; collected = true {
		u, b, least := look()
		// What is mapped and idle lies in pieces, which may all be too small.
		if u.mapped+bytes > b.addresses.bytes && u.mapped-u.used < 4*bytes {
			least = b.addresses
		} else if u.used+bytes <= least.share(brim) {
			return
		}
		if collected {
			panic(&Error{least})
		}
		runtime.GC()
	}
}

// pause returns a time in which so many bytes can hardly be filled.
func pause(spare int64) time.Duration {
	const perNanosecond = 4
	return min(max(time.Duration(spare/perNanosecond), 2*time.Millisecond), time.Second/4)
}

// keepWithin has the collector work harder as the memory fills.
func keepWithin(b bound) {
	system.Lock()
	defer system.Unlock()
	if limit := b.share(collect); max(limit-system.collecting, system.collecting-limit) > limit/50 {
		system.collecting = limit
		debug.SetMemoryLimit(limit)
	}
}

// Watch returns a context that ends with an *Error when the memory is nearly full.
func Watch(ctx context.Context) (watched context.Context, stop func()) {
	if u, _, least := look(); u.live > least.share(crowded) {
		debug.FreeOSMemory() // it may be an earlier run's
	}
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		for ctx.Err() == nil {
			u, _, least := look()
			if keepWithin(least); u.live > least.share(full) || u.live > least.share(crowded) && u.used > least.share(brim) {
				cancel(&Error{least})
			}
			select {
			case <-ctx.Done():
			case <-time.After(pause(least.share(full) - u.used)):
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// Await returns when the system is about to end this process. It is for work that no context stops in time.
func Await() error {
	for {
		u, b, least := look()
		if keepWithin(least); u.live > b.hard.share(crowded) && u.used > b.hard.share(fatal) {
			return &Error{b.hard}
		}
		time.Sleep(pause(b.hard.share(fatal) - u.used))
	}
}
