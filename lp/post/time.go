package post

import "github.com/gamapar/gamapar/lp"

// lookahead returns the shortest delay of any species' messages, or lp.Never.
func lookahead(species []lp.Species) int {
	least := lp.Never
	for _, s := range species {
		if s.Lookahead > 0 {
			least = min(least, s.Lookahead)
		}
	}
	return least
}

// Local is an LP's time engine. The agents of a tile share a clock, so it works out
// an output time for each tile: the smallest stamp that its turns to come can send.
type Local struct {
	self, lookahead int
	own             []lp.Tile
	done            []int // by tile: the turns that it has run

	finished  int       // the turns before those in open
	open      []lp.Turn // the rest of the plan
	cycles    int       // that are planned in full
	unplanned int       // the output time of whatever follows the plan
	reported  lp.OutputTimes
}

// NewLocal returns the engine of one LP.
func NewLocal(species []lp.Species, a lp.Assignment) *Local {
	least := lookahead(species)
	return &Local{
		self: a.Self, lookahead: least, unplanned: least,
		own: a.Partition.TilesOf(a.Self), done: make([]int, a.Partition.Tiles()),
	}
}

// Resume sets the turns that each tile has run.
func (l *Local) Resume(done []int) {
	l.reported = lp.OutputTimes{}
	copy(l.done, done)
}

// Update follows a grant that has been carried out, and adds the LP's two smallest
// output times to its report if they have changed.
func (l *Local) Update(g lp.Grant, r *lp.Report) {
	if l.lookahead == lp.Never {
		return
	}
	if h := g.Handover; h != nil {
		l.own = h.Partition.TilesOf(l.self)
		l.Resume(h.Done)
	}
	for _, step := range g.Steps[:len(g.Steps)-r.Unrun] {
		for _, tile := range step.Tiles {
			l.done[tile] = step.Turn + 1
		}
	}
	if g.Finished > l.finished {
		l.open, l.finished = l.open[g.Finished-l.finished:], g.Finished
	}
	if r.Plan != nil {
		l.open, l.cycles = append(l.open, r.Plan.Turns...), l.cycles+len(r.Plan.Rows)
		if l.unplanned = min(l.cycles+l.lookahead, lp.Never); r.Plan.Next == lp.End {
			l.unplanned = lp.Never
		}
	}
	if times := l.smallest(); times != l.reported {
		l.reported, r.Output = times, &times
	}
}

// smallest relies on this: a tile that has run more turns has no earlier output time.
func (l *Local) smallest() lp.OutputTimes {
	first, second, holder := lp.Never, lp.Never, lp.Tile(-1)
	for _, tile := range l.own {
		if done := l.done[tile]; done < first {
			first, second, holder = done, first, tile
		} else {
			second = min(second, done)
		}
	}
	times := lp.OutputTimes{First: l.outputTime(first), Second: l.outputTime(second), Holder: holder}
	if times.First == times.Second {
		times.Holder = -1 // it makes no difference, and would change often
	}
	return times
}

func (l *Local) outputTime(done int) int {
	if done == lp.Never {
		return lp.Never
	}
	least := l.unplanned
	for _, turn := range l.open[max(0, done-l.finished):] {
		if turn.Cycle+l.lookahead >= least {
			break
		}
		if turn.Lookahead > 0 {
			least = min(least, turn.Cycle+turn.Lookahead)
		}
	}
	return least
}

// Global is the coordinator's time engine. Its work follows the number of LPs alone.
type Global struct {
	byLP     []lp.OutputTimes
	combined lp.OutputTimes
}

// NewGlobal returns the engine for so many LPs, none of which has reported.
func NewGlobal(species []lp.Species, lps int) *Global {
	least := lookahead(species)
	g := &Global{byLP: make([]lp.OutputTimes, lps), combined: lp.OutputTimes{First: least, Second: least, Holder: -1}}
	for i := range g.byLP {
		g.byLP[i] = g.combined
	}
	return g
}

// Hear takes in an LP's times, and returns the two smallest of all.
func (g *Global) Hear(from int, times lp.OutputTimes) lp.OutputTimes {
	g.byLP[from], g.combined = times, lp.OutputTimes{First: lp.Never, Second: lp.Never, Holder: -1}
	for _, t := range g.byLP {
		if c := &g.combined; t.First < c.First {
			*c = lp.OutputTimes{First: t.First, Second: min(t.Second, c.First), Holder: t.Holder}
		} else {
			c.Second = min(c.Second, t.First)
		}
	}
	return g.combined
}

// Limit returns a tile's greatest available logical time (GALT): the smallest output
// time of all other tiles. The tile has every message for the cycles before that.
func (g *Global) Limit(tile lp.Tile) int {
	if tile == g.combined.Holder {
		return g.combined.Second
	}
	return g.combined.First
}
