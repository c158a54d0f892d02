package coordinator

import (
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A balancer learns how long each tile takes, and proposes a partition that evens
// out the LPs' times. A slow machine looks like costly tiles, and is dealt with alike.
type balancer struct {
	// open has each tile's time in the cycles that are under way. Tiles run ahead by
	// different amounts, so only complete cycles can be compared.
	open map[int][]time.Duration

	window  []time.Duration // by tile, over the complete cycles since the last review
	cycles  int             // in the window
	elapsed time.Duration   // the work in the windows before it
	least   time.Duration   // the work that the window must hold

	busy, exchange time.Duration // over the whole run

	cost    []float64 // by tile and cycle: a mean that halves the weight of each older window
	uneven  bool      // at the last review
	pending *lp.Partition
}

const (
	shortestWindow, longestWindow = 20 * time.Millisecond, 4 * time.Second
	// Tiles move if that saves the slowest LP this share of its time at two reviews in a
	// row, or the larger share at one.
	worthwhile, urgent = 0.05, 0.25
	dearestJog         = 0.1
)

func newBalancer(tiles int) *balancer {
	return &balancer{open: map[int][]time.Duration{}, window: make([]time.Duration, tiles), least: shortestWindow}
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
		if cycle < complete {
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
	b.learn()
	// Windows grow with the run, so that the noise of a moment moves nothing.
	b.elapsed += work / time.Duration(lps)
	b.least = max(b.least, min(longestWindow, b.elapsed/8))

	even, straight := splitBy(current.Tiling, lps, b.cost, false), splitBy(current.Tiling, lps, b.cost, true)
	took := b.slowest(even, lps)
	if unjogged := b.slowest(straight, lps); unjogged < took {
		even, took = straight, unjogged
	}
	saving := 1 - took/b.slowest(current, lps)
	if saving >= urgent || saving >= worthwhile && b.uneven {
		b.pending, saving = &even, 0
	}
	b.uneven = saving >= worthwhile
}

func (b *balancer) learn() {
	past := 0.5
	if b.cost == nil {
		b.cost, past = make([]float64, len(b.window)), 0
	}
	for tile, t := range b.window {
		b.cost[tile] = past*b.cost[tile] + (1-past)*float64(t)/float64(b.cycles)
	}
	clear(b.window)
	b.cycles = 0
}

// paid makes the next window long beside what a handover took.
func (b *balancer) paid(took time.Duration) { b.least = max(b.least, min(longestWindow, 8*took)) }

// slowest returns the time that a cycle would take. Along a straight boundary each side has
// two colours, and at a jog all four, which doubles the grants. They are about half the exchange.
func (b *balancer) slowest(p lp.Partition, lps int) (most float64) {
	byLP, jog := make([][]lp.Tile, lps), min(dearestJog, 0.5*float64(b.exchange)/float64(max(1, b.busy)))
	for tile, owner := range p.Owner {
		byLP[owner] = append(byLP[owner], lp.Tile(tile))
	}
	for _, tiles := range byLP {
		took := total(b.cost, tiles)
		if cols, rows := extent(p.Tiling, tiles); cols*rows != len(tiles) {
			took *= 1 + jog
		}
		most = max(most, took)
	}
	return most
}

// handOver returns the grants that change the partition. No LP has another grant, so the
// tiles' states make one whole, although each may stand at a turn of its own.
func (c *core) handOver(next lp.Partition) (out []addressed) {
	handover := &lp.Handover{Partition: next, Done: slices.Clone(c.schedule.done)}
	var slowestTile time.Duration
	for to := range c.links {
		out = append(out, c.issue(to, lp.Grant{Handover: handover}))
		slowestTile = max(slowestTile, c.links[to].perTile)
	}
	for tile, owner := range next.Owner {
		if owner != c.schedule.partition.Owner[tile] {
			c.stats.TilesMoved++
		}
	}
	for to := range c.links {
		c.links[to].tiles, c.links[to].perTile = len(next.TilesOf(to)), slowestTile
	}
	c.stats.Handovers++
	c.former, c.holding = c.holding, next.Holding()
	c.schedule.repartition(next, c.holding)
	return out
}

// share gives the agents of a handover to the LPs that did not hold them.
func (c *core) share(change lp.Change) {
	species := c.species[change.Species]
	for _, to := range c.holding.Holders(species, change.At) {
		if !c.former.Holds(to, species, change.At) {
			c.links[to].inbox = append(c.links[to].inbox, change)
		}
	}
}
