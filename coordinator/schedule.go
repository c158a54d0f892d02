package coordinator

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/post"
)

// A slot is a place in the reference schedule: four per turn, one per colour.
type slot int

func (s slot) turn() int { return int(s) / 4 }

// A schedule is the safe-agent filter. It works per tile: a tile is safe when no
// neighbour has an earlier step pending. Tiles further off need no check, since
// whatever comes from them takes a step on a neighbour first. Nor does a neighbour on
// another LP, for as long as the outlook shows that no agents can meet there.
type schedule struct {
	partition  lp.Partition
	holding    *lp.Holding
	neighbours [][]lp.Tile
	band       []bool
	colour     []int
	lockstep   bool
	// It grants its own tiles. Other cores grant the foreign ones, and elsewhere is their earliest slot that has not reported.
	own       []lp.Tile
	foreign   []bool
	elsewhere slot
	// time bounds each tile's cycle, by the messages that may still come for it.
	time  *post.Global
	heard lp.OutputTimes // its two smallest times
	// fence is the first cycle that no tile may start. While paused, none may start any.
	fence  int
	paused bool
	// held is another fence, for a Watcher. It is never below begun, the cycles that any tile has been found safe for.
	held, begun int

	finished int        // the turns before this one are done on every tile
	open     []openTurn // the planned turns from finished on
	granted  []int      // by tile: the turns granted
	done     []int      // by tile: the turns reported
	queued   []bool     // by tile: whether it is in safe
	// By tile: the slot of its first turn that is not granted, and not reported; and the
	// neighbour that last held it up, or -1. Only that one's progress can make it safe.
	next, pending []slot
	heldBy        []lp.Tile
	safe          [][2]queue // by LP: its safe tiles, interior and band
	stirred       lpSet      // the LPs that may have something new to be granted

	estates []estate // by LP
	outlook outlook
}

type openTurn struct {
	lp.Turn
	ranks   [4]int // by colour
	pending [4]int // by rank: the tiles that have not reported
}

// The two classes of tile.
const (
	interior = iota
	band
)

func newSchedule(species []lp.Species, p lp.Partition, holding *lp.Holding, lps int, lockstep bool) *schedule {
	n := p.Tiles()
	s := &schedule{
		partition: p, holding: holding, neighbours: neighbours(p.Tiling), band: holding.BandTile, lockstep: lockstep,
		colour: make([]int, n), granted: make([]int, n), done: make([]int, n), queued: make([]bool, n),
		next: make([]slot, n), pending: make([]slot, n), heldBy: make([]lp.Tile, n), stirred: newLPSet(lps),
		safe: make([][2]queue, lps), time: post.NewGlobal(species, lps), fence: lp.Never, held: lp.Never,
		foreign: make([]bool, n), elsewhere: never,
	}
	if !slices.ContainsFunc(species, func(s lp.Species) bool { return s.Reach() > 0 }) {
		clear(s.neighbours) // nobody touches anybody
	}
	for tile := range s.colour {
		s.colour[tile], s.own = p.Colour(lp.Tile(tile)), append(s.own, lp.Tile(tile))
	}
	s.outlook = newOutlook(species, p.Tiling, lps, lockstep)
	s.divide()
	return s
}

func (s *schedule) planned() int { return s.finished + len(s.open) }

func (s *schedule) turn(n int) *openTurn { return &s.open[n-s.finished] }

// extend adds turns to the plan.
func (s *schedule) extend(turns []lp.Turn, seed int64) {
	var tiles [4]int
	for _, tile := range s.own {
		tiles[s.colour[tile]]++
	}
	for _, t := range turns {
		open := openTurn{Turn: t}
		// Where the agents cannot affect each other, all colours share the first slot.
		if t.Reach > 0 && !t.Private {
			open.ranks = colourRanks(seed, t.Cycle)
		}
		for colour, n := range tiles {
			open.pending[open.ranks[colour]] += n
		}
		s.outlook.plan(s.planned(), t)
		s.open = append(s.open, open)
	}
	s.outlook.renew(s.finished)
	for tile := range lp.Tile(len(s.colour)) {
		s.next[tile], s.pending[tile] = s.slot(tile, s.granted[tile]), s.slot(tile, s.done[tile])
	}
	s.offerAll()
}

func (s *schedule) offerAll() {
	for _, tile := range s.own {
		s.offer(tile)
	}
}

// hear takes in an LP's output times.
func (s *schedule) hear(from int, times lp.OutputTimes) {
	before := s.heard
	if s.heard = s.time.Hear(from, times); s.heard.First > before.First {
		s.offerAll()
	} else if s.heard.Holder >= 0 {
		s.offer(s.heard.Holder)
	}
}

// repartition pauses the schedule under a new partition. Every grant has reported.
func (s *schedule) repartition(p lp.Partition, holding *lp.Holding) {
	s.partition, s.holding, s.band, s.paused = p, holding, holding.BandTile, true
	clear(s.queued)
	clear(s.safe)
	s.divide()
}

// resume lets tiles run up to the fence.
func (s *schedule) resume() {
	s.paused = false
	s.offerAll()
}

// early reports whether it is too soon for the cycle of a tile's next turn.
func (s *schedule) early(tile lp.Tile) bool {
	return s.paused || s.turn(s.granted[tile]).Cycle >= min(s.fence, s.held, s.time.Limit(tile))
}

// slot returns a tile's slot in a turn, or a lower bound if that is not open.
func (s *schedule) slot(tile lp.Tile, turn int) slot {
	if turn >= s.planned() || turn < s.finished {
		return slot(4 * turn)
	}
	return slot(4*turn + s.turn(turn).ranks[s.colour[tile]])
}

// blocker returns a neighbour with an earlier step pending, or -1. An LP runs
// its grants in order, so its own tiles count as done once they are granted.
func (s *schedule) blocker(tile lp.Tile) lp.Tile {
	// The latest of them is likely to be the last to give way.
	own, owner := s.next[tile], s.partition.Owner[tile]
	blocker, latest := lp.Tile(-1), slot(-1)
	apart := s.band[tile] && own < s.apartUntil(tile, own+1)
	for _, other := range s.neighbours[tile] {
		at := s.next[other]
		if s.band[tile] && s.partition.Owner[other] != owner {
			if apart {
				continue
			}
			at = s.pending[other]
		}
		if at < own && at > latest {
			blocker, latest = other, at
		}
	}
	return blocker
}

// offer queues a tile if its next turn has become safe.
func (s *schedule) offer(tile lp.Tile) {
	if s.heldBy[tile] = -1; s.foreign[tile] || s.queued[tile] || s.granted[tile] >= s.planned() || s.early(tile) {
		return
	}
	if s.heldBy[tile] = s.blocker(tile); s.heldBy[tile] >= 0 {
		return
	}
	class := interior
	if s.band[tile] {
		class = band
	}
	s.queued[tile], s.begun = true, max(s.begun, s.turn(s.granted[tile]).Cycle+1)
	s.safe[s.partition.Owner[tile]][class].push(s.next[tile], tile)
	s.stirred.add(s.partition.Owner[tile])
}

// take grants up to limit safe tiles of one LP and class, earliest first.
func (s *schedule) take(owner, class, limit int) []lp.Step {
	var steps []lp.Step
	safe := &s.safe[owner][class]
	if len(s.safe) == 1 && len(*safe) > 0 && !s.lockstep && limit >= len(s.colour) {
		if from, bound := (*safe)[0].slot, s.allowed(); bound-from >= turnSlots {
			return s.sweep(owner, from, bound, limit)
		}
	}
	for limit > 0 && len(*safe) > 0 && (!s.lockstep || (*safe)[0].slot == s.earliest()) {
		at, tiles := safe.pop(limit)
		limit -= len(tiles)
		steps = s.appendSteps(steps, at.turn(), tiles)
		for _, tile := range tiles {
			s.granted[tile]++
			s.queued[tile], s.next[tile] = false, s.slot(tile, s.granted[tile])
		}
		s.wake(tiles)
		for _, tile := range tiles {
			s.offer(tile)
		}
	}
	return steps
}

// complete records that granted steps have run.
func (s *schedule) complete(steps []lp.Step) {
	for _, step := range steps {
		turn := s.turn(step.Turn)
		for _, tile := range step.Tiles {
			s.done[tile]++
			s.pending[tile] = s.slot(tile, s.done[tile])
			turn.pending[turn.ranks[s.colour[tile]]]--
		}
		if s.band[step.Tiles[0]] {
			s.wake(step.Tiles)
		}
	}
	for len(s.open) > 0 && s.open[0].pending == [4]int{} && s.finished < s.elsewhere.turn() {
		s.open = s.open[1:]
		s.finished++
	}
}

// wake offers the tiles that were waiting for these.
func (s *schedule) wake(tiles []lp.Tile) {
	for _, tile := range tiles {
		for _, other := range s.neighbours[tile] {
			if s.heldBy[other] == tile {
				s.offer(other)
			}
		}
	}
}

// earliest returns the first slot in which some tile has not reported.
func (s *schedule) earliest() slot { return min(s.floor(), s.elsewhere) }
