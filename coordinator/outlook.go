package coordinator

import (
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// An outlook is what a core knows of where the agents are. From it follows, for each tile of the band,
// a slot until which that tile need not wait for other LPs.
//
// It is made of each LP's latest chart. These are of different moments, and yet no agent falls
// between them. One that left an LP before its chart is in that chart's Left. One that comes from an
// LP with no chart is allowed for by taking that LP's tiles to be full.
type outlook struct {
	drift
	grid
	off bool // bands are never skipped
	// outrun is the length of the plan when a light LP last leapt to its end.
	outrun int

	charts   []*chart     // by LP, or nil
	seen     [][]presence // by tile, from those
	arrivals []presence   // from their Left: those that their new LP's chart may lack
	oldest   int          // the least From
	scouts   []scout      // by LP
	unsent   []chart
	shared   bool // other cores want its charts

	// By tile: no step before the slot apart has to wait for another LP. That is a fact of the reference
	// schedule, so it holds until the partition changes. stale says that a later slot may now be found, and
	// calm that the last one found was well ahead.
	apart       []slot
	stale, calm []bool
	visitors    []visitor // reused
}

// A chart is the survey of one LP, in a form that any core can use at any later time.
type chart struct {
	LP int
	// From is the first turn whose arrivals it may lack. A tile cannot run a turn until it has those
	// of the turn before, so this is one less than the turns that all its tiles had run.
	From int
	Seen []presence
	// Left has every agent that the LP put on another's tiles in the turn Since or later.
	Left  []presence
	Since int
	// Withdrawn says only that the LP's last chart is to be dropped.
	Withdrawn bool
}

// turnsOf returns a number of turns that have at most so many agents' steps, were nobody born.
func (x *chart) turnsOf(steps int) int {
	if slices.ContainsFunc(x.Seen, func(p presence) bool { return p.Crowd }) {
		return 0
	}
	return steps / max(1, len(x.Seen))
}

// A presence is an agent, or with Crowd all those of a species on a tile, before the turn Turn.
type presence struct {
	lp.Spot
	Tile lp.Tile
	Turn int
	// Landed is, in a Left, the last turn in which it may have got there.
	Landed int
}

func newOutlook(species []lp.Species, t lp.Tiling, lps int, lockstep bool) outlook {
	o := outlook{
		drift: newDrift(species), grid: newGrid(t), charts: make([]*chart, lps), scouts: make([]scout, lps),
		apart: make([]slot, t.Tiles()), stale: make([]bool, t.Tiles()), calm: make([]bool, t.Tiles()),
	}
	o.off = lockstep || lps == 1 || !slices.ContainsFunc(species, func(s lp.Species) bool { return s.Reach() > 0 }) ||
		slices.ContainsFunc(species, func(s lp.Species) bool { return s.Placeless })
	if !o.off {
		o.seen = make([][]presence, t.Tiles())
	}
	return o
}

// reset forgets all that was known under the last partition.
func (o *outlook) reset() {
	o.arrivals, o.unsent = nil, nil
	clear(o.charts)
	clear(o.seen)
	clear(o.scouts)
	clear(o.apart)
	clear(o.stale)
	clear(o.calm)
}

// plan takes in the turn of a number.
func (o *outlook) plan(number int, t lp.Turn) {
	if !o.off {
		o.add(number, t)
		o.off = o.unknown
	}
}

// renew follows a longer plan.
func (o *outlook) renew(finished int) {
	if o.off {
		return
	}
	o.trim(finished)
	for tile := range o.stale {
		o.stale[tile] = true
	}
}

// news returns the charts of the core's own LPs that other cores have not had.
func (o *outlook) news() (charts []chart) {
	charts, o.unsent = o.unsent, nil
	return charts
}

// publish takes in a chart of one of the core's own LPs.
func (s *schedule) publish(x chart) {
	if s.sight(x); s.outlook.shared {
		s.outlook.unsent = append(s.outlook.unsent, x)
	}
}

// sight takes in a chart, and offers the tiles that it may have made safe.
func (s *schedule) sight(x chart) {
	o := &s.outlook
	if o.off {
		return
	}
	o.charts[x.LP] = nil
	// A chart is of use only if the others go back to where it may lack arrivals.
	usable := !x.Withdrawn && x.Since <= x.From &&
		!slices.ContainsFunc(o.charts, func(other *chart) bool { return other != nil && other.Since > x.From })
	if usable {
		for i, other := range o.charts {
			if other != nil && other.From < x.Since {
				o.charts[i] = nil
			}
		}
		o.charts[x.LP] = &x
		for _, tile := range s.estates[x.LP].tiles {
			o.seen[tile] = o.seen[tile][:0]
		}
		for _, p := range x.Seen {
			o.seen[p.Tile] = append(o.seen[p.Tile], p)
		}
	}
	o.arrivals, o.oldest = o.arrivals[:0], math.MaxInt
	for _, from := range o.charts {
		if from == nil {
			continue
		}
		o.oldest = min(o.oldest, from.From)
		for _, p := range from.Left {
			if to := o.charts[s.partition.Owner[p.Tile]]; to != nil && p.Landed >= to.From {
				o.arrivals = append(o.arrivals, p)
			}
		}
	}
	if usable {
		s.reconsider(x.LP)
	}
}

// reconsider offers the tiles on both sides of an LP's boundaries.
func (s *schedule) reconsider(owner int) {
	near := s.estates[owner].near
	for _, tile := range near {
		s.outlook.stale[tile] = true
	}
	for _, tile := range near {
		if s.foreign[tile] {
			continue
		}
		if by := s.heldBy[tile]; by >= 0 && s.partition.Owner[by] != s.partition.Owner[tile] {
			s.offer(tile)
		}
		s.stirred.add(s.partition.Owner[tile]) // it may leap
	}
}
