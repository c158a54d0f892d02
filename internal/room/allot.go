package room

import "sync/atomic"

var allotted atomic.Int64

// Allot bounds what Whole returns, by a cluster's word that the system may not enforce. 0 sets no bound.
func Allot(bytes int64) { allotted.Store(bytes) }

func withinAllotted(whole int64) int64 {
	if bound := allotted.Load(); bound > 0 && (bound < whole || whole == 0) {
		return bound
	}
	return whole
}
