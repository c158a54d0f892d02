package coordinator

import (
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// An estate is one LP's tiles.
type estate struct {
	tiles    []lp.Tile
	byColour [2][4][]lp.Tile // the same, by class
	border   []lp.Tile       // those with a neighbour on another LP
	near     []lp.Tile       // the border, and those neighbours
}

const (
	// turnSlots is the length of a turn.
	turnSlots slot = 4
	// An LP is light if this many of its turns fit in a slice. Its round trips then cost more than its steps.
	lightTurns = 100
	// firstSteps is the number of agents' steps that an LP may be given before any has been timed.
	firstSteps = 1024
)

// divide follows a new partition.
func (s *schedule) divide() {
	s.estates = make([]estate, len(s.safe))
	for i, owner := range s.partition.Owner {
		tile, e, class := lp.Tile(i), &s.estates[owner], interior
		if s.band[tile] {
			class = band
		}
		e.tiles = append(e.tiles, tile)
		e.byColour[class][s.colour[tile]] = append(e.byColour[class][s.colour[tile]], tile)
		for _, other := range s.neighbours[tile] {
			if s.partition.Owner[other] != owner {
				e.border, e.near = append(e.border, tile), append(e.near, tile, other)
			}
		}
	}
	for i := range s.estates {
		e := &s.estates[i]
		slices.Sort(e.near)
		e.border, e.near = slices.Compact(e.border), slices.Compact(e.near)
	}
	s.outlook.reset()
}

// leap grants an LP all its steps up to the first that may meet another LP's, if the outlook
// puts that well ahead. With free, these are the only steps that it should have now.
func (s *schedule) leap(owner, limit int) (steps []lp.Step, free bool) {
	e, w := &s.estates[owner], &s.outlook.scouts[owner]
	if w.resting = w.resting && w.awaited > 0; w.venturing || w.resting {
		return nil, true
	} else if s.outlook.off || s.paused || s.outlook.charts[owner] == nil {
		return nil, false
	}
	if !w.timed {
		limit = max(limit, len(e.tiles)*s.outlook.charts[owner].turnsOf(firstSteps))
	}
	end := s.allowed()
	bound, usual, start := end, slot(math.MaxInt), end
	for _, tile := range e.border {
		waits := s.waitsFrom(tile)
		usual, start = min(usual, s.firstFrom(tile, waits)), min(start, s.next[tile])
		if waits < bound {
			bound = min(bound, s.firstFrom(tile, max(waits, s.apartUntil(tile, bound))))
		}
	}
	light, ventures := limit >= lightTurns*len(e.tiles), false
	if light && bound+turnSlots <= end {
		if further := s.ventureBound(owner, end); further >= max(bound, start)+turnSlots {
			bound, ventures = further, true
		}
	}
	gains, far := bound > usual || bound == end || bound-start >= 2*turnSlots, bound-start >= turnSlots
	if bound <= start || !gains || !far && !light {
		return nil, false
	}
	from, flying := bound, 0
	for _, tile := range e.tiles {
		from, flying = min(from, s.next[tile]), flying+s.granted[tile]-s.done[tile]
	}
	if flying > (pipeline-1)*limit {
		return nil, true
	}
	steps = s.sweep(owner, from, bound, limit)
	w.leapt, w.venturing = true, ventures
	if light && bound == slot(4*s.planned()) {
		s.outlook.outrun = s.planned()
	}
	w.stopped = ventures || bound < end && !slices.ContainsFunc(e.border, func(tile lp.Tile) bool { return s.next[tile] < bound })
	w.resting, w.paid = light && far && w.stopped, w.paid || far && bound > usual
	return steps, true
}

// waitsFrom returns the slot after the first step that a tile's neighbours on other LPs have pending.
func (s *schedule) waitsFrom(tile lp.Tile) slot {
	waits := slot(math.MaxInt)
	for _, other := range s.neighbours[tile] {
		if s.partition.Owner[other] != s.partition.Owner[tile] {
			waits = min(waits, s.pending[other]+1)
		}
	}
	return waits
}

// firstFrom returns a tile's first slot that is not granted, and not before the given one.
func (s *schedule) firstFrom(tile lp.Tile, at slot) slot {
	if at <= s.next[tile] {
		return s.next[tile]
	} else if own := s.slot(tile, at.turn()); own >= at {
		return own
	}
	return s.slot(tile, at.turn()+1)
}

// allowed returns the first slot that is not planned, or for whose cycle it is too soon on some tile.
func (s *schedule) allowed() slot {
	cycle := min(s.fence, s.held, s.time.Limit(-1))
	n, _ := slices.BinarySearchFunc(s.open, cycle, func(t openTurn, cycle int) int { return t.Cycle - cycle })
	return slot(4 * (s.finished + n))
}

// sweep grants up to limit of an LP's steps, slot by slot from its earliest up to a bound. All of those
// are safe, so it need not look at neighbours, and a tile costs little more than its place in a list.
func (s *schedule) sweep(owner int, from, bound slot, limit int) (steps []lp.Step) {
	e := &s.estates[owner]
	tiles := make([]lp.Tile, 0, min(limit, len(e.tiles)*((bound-1).turn()+1-from.turn())))
	for at := from; at < bound && len(tiles) < limit; at++ {
		n := at.turn()
		turn := s.turn(n)
		for class := range e.byColour {
			first := len(tiles)
			for colour, all := range e.byColour[class] {
				for i := 0; turn.ranks[colour] == int(at%turnSlots) && i < len(all) && len(tiles) < limit; i++ {
					if tile := all[i]; s.granted[tile] == n {
						s.granted[tile]++
						tiles = append(tiles, tile)
					}
				}
			}
			if len(tiles) == first {
				continue
			}
			steps, s.begun = s.appendSteps(steps, n, slices.Clip(tiles[first:])), max(s.begun, turn.Cycle+1)
		}
	}
	s.requeue(owner)
	return steps
}

// requeue follows a change of the turns that an LP's tiles have been granted.
func (s *schedule) requeue(owner int) {
	e := &s.estates[owner]
	s.safe[owner] = [2]queue{}
	for _, tile := range e.tiles {
		s.queued[tile], s.next[tile] = false, s.slot(tile, s.granted[tile])
	}
	for _, tile := range e.tiles {
		s.offer(tile)
	}
}

// leastPlanned returns the number of planned cycles below which more are wanted. An LP that
// leaps through the whole plan should find the next piece there when it is done.
func (s *schedule) leastPlanned() int {
	if s.outlook.outrun == s.planned() {
		return horizon + 1
	}
	return horizon / 2
}
