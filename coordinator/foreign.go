package coordinator

import "github.com/gamapar/gamapar/lp"

// A mark is all that a core needs to know of a tile that another grants.
type mark struct {
	Tile lp.Tile
	Done int
}

func (s *schedule) markOf(tile lp.Tile) mark { return mark{tile, s.done[tile]} }

// learn takes in the mark of a foreign tile, which may be beyond the plan.
func (s *schedule) learn(m mark) {
	at := s.slot(m.Tile, m.Done)
	s.granted[m.Tile], s.done[m.Tile], s.next[m.Tile], s.pending[m.Tile] = m.Done, m.Done, at, at
	s.wake([]lp.Tile{m.Tile})
}

// confine makes foreign all tiles but those of some LPs. The schedule is paused, and every grant has reported.
func (s *schedule) confine(own func(owner int) bool) {
	for i := range s.open {
		s.open[i].pending = [4]int{}
	}
	s.own, s.elsewhere = nil, slot(4*s.finished)
	for tile := range lp.Tile(len(s.done)) {
		if s.foreign[tile] = !own(s.partition.Owner[tile]); s.foreign[tile] {
			continue
		}
		s.own = append(s.own, tile)
		for n := s.done[tile]; n < s.planned(); n++ {
			turn := s.turn(n)
			turn.pending[turn.ranks[s.colour[tile]]]++
		}
	}
}

// floor returns the first slot in which one of its own tiles has not reported.
func (s *schedule) floor() slot {
	if len(s.own) == 0 {
		return never
	}
	for i := range s.open {
		for rank, tiles := range s.open[i].pending {
			if tiles > 0 {
				return slot(4*(s.finished+i) + rank)
			}
		}
	}
	return slot(4 * s.planned())
}
