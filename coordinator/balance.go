package coordinator

import (
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A balancer learns how long each tile takes and how fast each PC is, and proposes a
// partition that evens out the LPs' times.
type balancer struct {
	seats seating // with the speeds as far as they are known
	// open has each tile's time in the cycles that are under way. Tiles run ahead by
	// different amounts, so only complete cycles can be compared.
	open map[int][]time.Duration

	window  []time.Duration // by tile, over the complete cycles since the last review
	cycles  int             // in the window
	elapsed time.Duration   // the work in the windows before it
	least   time.Duration   // the work that the window must hold

	busy, exchange time.Duration // over the whole run

	// seen has a mean that halves the weight of each older window. After tiles have changed PC,
	// the cycles before fresh are left out, since two PCs ran parts of them.
	seen  sighting
	fresh int

	uneven  bool // at the last review
	pending *lp.Partition
}

const (
	shortestWindow, longestWindow = 20 * time.Millisecond, 4 * time.Second
	// Tiles move if that saves the slowest LP this share of its time at two reviews in a
	// row, or the larger share at one.
	worthwhile, urgent = 0.05, 0.25
	dearestJog         = 0.1
)

func newBalancer(tiles int, seats seating) *balancer {
	return &balancer{seats: seats, open: map[int][]time.Duration{}, window: make([]time.Duration, tiles), least: shortestWindow}
}

// measure shares a grant's time among its tiles.
func (b *balancer) measure(s *schedule, steps []lp.Step, r lp.Report) {
	b.busy, b.exchange = b.busy+r.Busy, b.exchange+max(0, r.Busy-r.Stepping)
	all := float64(len(r.Loads))
	for _, load := range r.Loads {
		all += float64(load)
	}
	loads := r.Loads
	for _, step := range steps {
		cycle := s.turn(step.Turn).Cycle
		if b.open[cycle] == nil {
			b.open[cycle] = make([]time.Duration, len(b.window))
		}
		times := b.open[cycle]
		for i, tile := range step.Tiles[:min(len(loads), len(step.Tiles))] {
			times[tile] += time.Duration(float64(r.Busy) * (float64(loads[i]) + 1) / all)
		}
		loads = loads[min(len(loads), len(step.Tiles)):]
	}
}

// review takes in the cycles before the given one, and may set pending.
func (b *balancer) review(complete int, current lp.Partition, lps int) {
	before := b.cycles
	for cycle, times := range b.open {
		if cycle < min(complete, b.fresh) {
			delete(b.open, cycle)
		} else if cycle < complete {
			for tile, t := range times {
				b.window[tile] += t
			}
			b.cycles++
			delete(b.open, cycle)
		}
	}
	if b.cycles == before {
		return
	}
	var work time.Duration
	for _, t := range b.window {
		work += t
	}
	if work/time.Duration(lps) < b.least || b.pending != nil {
		return
	}
	b.learn(current.Owner)
	// Windows grow with the run, so that the noise of a moment moves nothing.
	b.elapsed += work / time.Duration(lps)
	b.least = max(b.least, min(longestWindow, b.elapsed/8))

	cost := make([]float64, len(b.window))
	for tile, owner := range current.Owner {
		cost[tile] = b.seen.times[tile] * b.seats[owner].Speed
	}
	even, straight := b.seats.splitBy(current.Tiling, cost, false), b.seats.splitBy(current.Tiling, cost, true)
	took := b.slowest(even, cost)
	if unjogged := b.slowest(straight, cost); unjogged < took {
		even, took = straight, unjogged
	}
	saving := 1 - took/b.slowest(current, cost)
	if saving >= urgent || saving >= worthwhile && b.uneven {
		b.pending, saving = &even, 0
	}
	b.uneven = saving >= worthwhile
}

// learn takes in the window, which had these owners.
func (b *balancer) learn(owner []int) {
	before, now := b.seen, sighting{make([]float64, len(b.window)), owner}
	for tile, t := range b.window {
		now.times[tile] = float64(t) / float64(b.cycles)
	}
	clear(b.window)
	b.seen, b.cycles = now, 0
	switch {
	case before.times == nil:
	case b.differ(before.owner, owner):
		b.seats = b.seats.corrected(before, now) // and the older times are of no more use
	default:
		for tile, t := range before.times {
			now.times[tile] = (now.times[tile] + t) / 2
		}
	}
}

// differ reports whether any tile has another seat under the one list of owners than under the other.
func (b *balancer) differ(before, after []int) bool {
	return !slices.EqualFunc(before, after, func(i, j int) bool { return b.seats[i] == b.seats[j] })
}

// handed notes a handover, at which some tile has begun so many cycles.
func (b *balancer) handed(before, after lp.Partition, begun int) {
	if b.differ(before.Owner, after.Owner) {
		clear(b.window)
		b.cycles, b.fresh = 0, begun
	}
}

// paid makes the next window long beside what a handover took.
func (b *balancer) paid(took time.Duration) { b.least = max(b.least, min(longestWindow, 8*took)) }

// slowest returns the time that a cycle would take. Along a straight boundary each side has
// two colours, and at a jog all four, which doubles the grants. They are about half the exchange.
func (b *balancer) slowest(p lp.Partition, cost []float64) float64 {
	return b.seats.slowest(p, cost, min(dearestJog, 0.5*float64(b.exchange)/float64(max(1, b.busy))))
}
