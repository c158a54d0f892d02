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
// neighbour has an earlier step pending. Tiles further off need no check. One
// that is d tiles away is at most d-1 turns behind, and in those turns its
// agents cannot cross the d-1 tiles in between.
type schedule struct {
	partition  lp.Partition
	neighbours [][]lp.Tile
	band       []bool
	colour     []int
	lockstep   bool
	// time bounds each tile's cycle, by the messages that may still come for it.
	time  *post.Global
	heard lp.OutputTimes // its two smallest times
	// fence is the first cycle that no tile may start. While paused, none may start any.
	fence  int
	paused bool

	finished int        // the turns before this one are done on every tile
	open     []openTurn // the planned turns from finished on
	granted  []int      // by tile: the turns granted
	done     []int      // by tile: the turns reported
	queued   []bool     // by tile: whether it is in safe
	safe     [][2]queue // by LP: its safe tiles, interior and band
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
		partition: p, neighbours: neighbours(p.Tiling), band: holding.BandTile, lockstep: lockstep,
		colour: make([]int, n), granted: make([]int, n), done: make([]int, n), queued: make([]bool, n),
		safe: make([][2]queue, lps), time: post.NewGlobal(species, lps), fence: lp.Never,
	}
	if !slices.ContainsFunc(species, func(s lp.Species) bool { return s.Reach() > 0 }) {
		clear(s.neighbours) // nobody touches anybody
	}
	for tile := range s.colour {
		s.colour[tile] = p.Colour(lp.Tile(tile))
	}
	return s
}

func (s *schedule) planned() int { return s.finished + len(s.open) }

func (s *schedule) turn(n int) *openTurn { return &s.open[n-s.finished] }

// extend adds turns to the plan.
func (s *schedule) extend(turns []lp.Turn, seed int64) {
	var tiles [4]int
	for _, colour := range s.colour {
		tiles[colour]++
	}
	for _, t := range turns {
		open := openTurn{Turn: t}
		// Agents with no reach touch nobody, so all colours share the first slot.
		if t.Reach > 0 {
			open.ranks = colourRanks(seed, t.Cycle)
		}
		for colour, n := range tiles {
			open.pending[open.ranks[colour]] += n
		}
		s.open = append(s.open, open)
	}
	s.offerAll()
}

func (s *schedule) offerAll() {
	for tile := range lp.Tile(len(s.colour)) {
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
	s.partition, s.band, s.paused = p, holding.BandTile, true
	clear(s.queued)
	clear(s.safe)
}

// resume lets tiles run up to the fence.
func (s *schedule) resume() {
	s.paused = false
	s.offerAll()
}

// early reports whether it is too soon for the cycle of a tile's next turn.
func (s *schedule) early(tile lp.Tile) bool {
	return s.paused || s.turn(s.granted[tile]).Cycle >= min(s.fence, s.time.Limit(tile))
}

// slot returns a tile's slot in a turn, or a lower bound if that is not planned.
func (s *schedule) slot(tile lp.Tile, turn int) slot {
	if turn >= s.planned() {
		return slot(4 * turn)
	}
	return slot(4*turn + s.turn(turn).ranks[s.colour[tile]])
}

// blocker returns a neighbour with an earlier step pending, or -1. An LP runs
// its grants in order, so its own tiles count as done once they are granted.
func (s *schedule) blocker(tile lp.Tile) lp.Tile {
	own, owner := s.slot(tile, s.granted[tile]), s.partition.Owner[tile]
	for _, other := range s.neighbours[tile] {
		turn := s.done[other]
		if s.partition.Owner[other] == owner {
			turn = s.granted[other]
		}
		if s.slot(other, turn) < own {
			return other
		}
	}
	return -1
}

// offer queues a tile if its next turn has become safe.
func (s *schedule) offer(tile lp.Tile) {
	if s.queued[tile] || s.granted[tile] >= s.planned() || s.early(tile) || s.blocker(tile) >= 0 {
		return
	}
	class := interior
	if s.band[tile] {
		class = band
	}
	s.queued[tile] = true
	s.safe[s.partition.Owner[tile]][class].push(s.slot(tile, s.granted[tile]), tile)
}

// take grants up to limit safe tiles of one LP and class, earliest first.
func (s *schedule) take(owner, class, limit int) []lp.Step {
	var steps []lp.Step
	safe := &s.safe[owner][class]
	for limit > 0 && len(*safe) > 0 && (!s.lockstep || (*safe)[0].slot == s.earliest()) {
		at, tiles := safe.pop(limit)
		limit -= len(tiles)
		steps = append(steps, lp.Step{Turn: at.turn(), Tiles: tiles})
		for _, tile := range tiles {
			s.granted[tile]++
			s.queued[tile] = false
		}
		s.wake(tiles)
	}
	return steps
}

// complete records that granted steps have run.
func (s *schedule) complete(steps []lp.Step) {
	for _, step := range steps {
		turn := s.turn(step.Turn)
		for _, tile := range step.Tiles {
			s.done[tile]++
			turn.pending[turn.ranks[s.colour[tile]]]--
		}
		if s.band[step.Tiles[0]] {
			s.wake(step.Tiles)
		}
	}
	for len(s.open) > 0 && s.open[0].pending == [4]int{} {
		s.open = s.open[1:]
		s.finished++
	}
}

func (s *schedule) wake(tiles []lp.Tile) {
	for _, tile := range tiles {
		s.offer(tile)
		for _, other := range s.neighbours[tile] {
			s.offer(other)
		}
	}
}

// earliest returns the first slot in which some tile has not reported.
func (s *schedule) earliest() slot {
	return slot(4*s.finished + slices.IndexFunc(s.open[0].pending[:], func(n int) bool { return n > 0 }))
}

// A queue holds tiles by slot, earliest first.
type queue []batch

type batch struct {
	slot  slot
	tiles []lp.Tile
}

func (q *queue) push(at slot, tile lp.Tile) {
	i, found := slices.BinarySearchFunc(*q, at, func(b batch, at slot) int { return int(b.slot - at) })
	if !found {
		*q = slices.Insert(*q, i, batch{slot: at})
	}
	(*q)[i].tiles = append((*q)[i].tiles, tile)
}

// pop removes up to limit tiles of the earliest slot.
func (q *queue) pop(limit int) (slot, []lp.Tile) {
	first := (*q)[0]
	if len(first.tiles) > limit {
		(*q)[0].tiles = first.tiles[limit:]
		return first.slot, first.tiles[:limit:limit]
	}
	*q = slices.Delete(*q, 0, 1)
	return first.slot, first.tiles
}
