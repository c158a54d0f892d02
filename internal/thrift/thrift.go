// Package thrift says how many GAMA LPs pay for a run: first from the size of its world, and then from
// its own times. It has no clock and knows no costs. What it assumes of a number that has not been tried is in ratios.
package thrift

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

const (
	// leastAgents and leastTiles are what each LP should have, until times say otherwise. With
	// fewer tiles, most of an LP's block is band.
	leastAgents, leastTiles = 500, 8

	// crowding is how much longer a step is taken to last beside other LPs than alone, and
	// banding how much the changes in the band add to that.
	crowding, banding = 1.25, 1.15
	// A run that has lasted so many setups is surely warm. If it has so many left, it can afford to try
	// whether one LP gains the most that it may.
	settled, long, mostCrowding = 5, 50, 1.5
	// grantsPerTurn is about how many each LP waits for while the band goes back and forth.
	grantsPerTurn = 6

	window = time.Second
	// Another number must save this share of the time.
	margin = 0.1
	// Java is warm once a window's cycles take this share of the time of those before.
	warmed = 0.8
	// A saving is trusted to last so many times as long as it has been seen. To give up LPs is the
	// greater risk: it is for a model with many agents, whose quiet spell may soon end.
	trustMore, trustFewer = 8, 2
)

// Most returns the number of LPs that a tiling can keep busy. Only the tiles of one colour step at once.
func Most(t lp.Tiling) int { return max(1, t.Tiles()/(min(2, t.Cols)*min(2, t.Rows))) }

// ForTiles returns how many of n LPs to start with on a tiling. If they are fewer, it says why.
func ForTiles(t lp.Tiling, n int) (lps int, why string) {
	if lps = max(1, t.Tiles()/leastTiles); lps < n {
		return lps, fmt.Sprintf("the agents' reach leaves only %d by %d tiles, so more LPs would share little but their bands", t.Cols, t.Rows)
	}
	return n, ""
}

// ForAgents is like ForTiles, for a number of agents.
func ForAgents(agents, n int) (lps int, why string) {
	if lps = max(1, agents/leastAgents); lps < n {
		return lps, fmt.Sprintf("%d agents are too few for more, unless their steps turn out to be slow", agents)
	}
	return n, ""
}

// Times are those of the LPs since they started, or within a window.
type Times struct {
	Cycles int
	// Wall is the time that has passed, and Coordinating the coordinator's part of it.
	Wall, Coordinating time.Duration
	// These are sums over the LPs. Stepping and World, which is the world's own step, are parts of Busy.
	Busy, Stepping, World time.Duration
	Grants, Stepped       int
	// Turns counts those planned in which the band would go back and forth.
	Turns int
}

func (t Times) plus(sign int, u Times) Times {
	d := time.Duration(sign)
	return Times{
		t.Cycles + sign*u.Cycles, t.Wall + d*u.Wall, t.Coordinating + d*u.Coordinating,
		t.Busy + d*u.Busy, t.Stepping + d*u.Stepping, t.World + d*u.World,
		t.Grants + sign*u.Grants, t.Stepped + sign*u.Stepped, t.Turns + sign*u.Turns,
	}
}

func (t Times) each(d time.Duration) float64 { return d.Seconds() / float64(t.Cycles) }

// A Rule follows one run through its starts.
type Rule struct {
	// Cycles is the most that the run has.
	Cycles int

	lps    int
	setup  time.Duration
	starts int
	last   Times   // at the end of the latest window
	pace   float64 // that window's seconds a cycle
	bold   bool
	warm   bool

	// cases has, for other numbers, the windows over which each would have saved the margin.
	cases map[int]Times
	left  map[int]Times // the last windows on the numbers that were given up
}

// Start notes that so many LPs, of a most, begin to step after a setup, with so many cycles complete.
func (r *Rule) Start(lps, most, cycles int, setup time.Duration) {
	r.lps, r.setup, r.starts = lps, setup, r.starts+1
	r.last, r.pace, r.warm, r.cases = Times{Cycles: cycles}, 0, false, map[int]Times{}
	if r.left == nil {
		r.left = map[int]Times{}
	}
	for _, other := range []int{1, max(1, lps/2), min(most, 2*lps), most} {
		if other != lps {
			r.cases[other] = Times{}
		}
	}
}

// Note takes in the times so far. It returns another number of LPs and the reason for it, or else 0.
func (r *Rule) Note(now Times) (lps int, why string) {
	w := now.plus(-1, r.last)
	if w.Wall < window || w.Cycles < 1 {
		return 0, ""
	}
	r.warm = r.warm || r.pace > 0 && w.each(w.Wall) >= warmed*r.pace
	if r.last, r.pace = now, w.each(w.Wall); !r.warm {
		return 0, ""
	}
	r.bold = now.Wall > settled*r.setup && r.pace*float64(r.Cycles-now.Cycles) > long*r.setup.Seconds()
	// A new start sets up again, and repeats the world's steps so far. Each must promise twice as much as the last.
	best := (r.setup + now.World/time.Duration(r.lps)).Seconds() * float64(int(1)<<(r.starts-1))
	for _, other := range slices.Sorted(maps.Keys(r.cases)) {
		seen := r.cases[other].plus(1, w)
		if r.predict(other, seen) > (1-margin)*seen.each(seen.Wall) {
			r.cases[other] = Times{}
			continue
		}
		r.cases[other] = seen
		trust := trustFewer
		if other > r.lps {
			trust = trustMore
		}
		saving := min(seen.each(seen.Wall)-r.predict(other, seen), r.pace-r.predict(other, w))
		if gain := saving * float64(min(r.Cycles-now.Cycles, trust*seen.Cycles)); gain > best {
			best, lps = gain, other
		}
	}
	if lps == 0 {
		return 0, ""
	}
	seen := r.cases[lps]
	why = fmt.Sprintf("a cycle took %.3g ms on %d, and should take %.3g ms on %d", 1000*seen.each(seen.Wall), r.lps, 1000*r.predict(lps, seen), lps)
	if r.starts > 1 || now.Wall > settled*r.setup {
		r.left[r.lps] = seen
	}
	return lps, why
}

// predict returns the seconds that a cycle of some windows would have taken on another number of LPs.
func (r *Rule) predict(other int, t Times) float64 {
	stepping := t.each(t.Stepping)
	// What was measured beats any guess, for as long as the model's work is about what it was.
	if then, tried := r.left[other]; tried && stepping < 2*then.each(then.Stepping) && 2*stepping > then.each(then.Stepping) {
		growth := float64(t.Stepped+1) / float64(t.Cycles) * float64(then.Cycles) / float64(then.Stepped+1)
		return then.each(then.Wall) * growth
	}
	n, m := float64(r.lps), float64(other)
	world := t.each(t.World) / n
	exchange := max(0, t.each(t.Busy-t.Stepping-t.World)) / n
	waiting := max(0, t.each(t.Wall)-stepping/n-world-exchange)
	switch {
	case other == 1 && r.bold:
		return stepping/mostCrowding + world + exchange/grantsPerTurn
	case other == 1:
		return stepping/crowding + world + exchange/2 // it has no changes, and fewer grants
	case r.lps == 1:
		rest := exchange + waiting
		return stepping*crowding*banding/m + world + rest + rest/float64(max(1, t.Grants))*grantsPerTurn*float64(t.Turns)
	}
	// All LPs queue for the one coordinator.
	queue := min(waiting, t.each(t.Coordinating))
	return stepping/m + world + exchange + waiting - queue + queue*m/n
}
