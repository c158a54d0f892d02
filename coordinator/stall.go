package coordinator

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A Wait says what one LP is doing while a run makes no progress.
type Wait struct {
	// Tiles is the number of tiles in the grant that it is working on, and Cycle their first
	// cycle. A grant with no tiles is for the world's step or for an exchange.
	Working      bool
	Tiles, Cycle int
	// For has the LPs that hold up an LP that is not working.
	For []int
}

// waits says who waits for whom.
func (c *core) waits() []Wait {
	s, waits := c.schedule, make([]Wait, len(c.links))
	var working []int
	for i, l := range c.links {
		if len(l.flight) == 0 {
			continue
		}
		working, waits[i] = append(working, i), Wait{Working: true, Cycle: c.cycles()}
		for _, step := range slices.Backward(l.flight[0].Steps) {
			waits[i].Tiles, waits[i].Cycle = waits[i].Tiles+len(step.Tiles), s.turn(step.Turn).Cycle
		}
	}
	for tile, owner := range s.partition.Owner {
		if waits[owner].Working || s.granted[tile] >= s.planned() {
			continue
		}
		if blocker := s.blocker(lp.Tile(tile)); blocker >= 0 && s.partition.Owner[blocker] != owner {
			waits[owner].For = append(waits[owner].For, s.partition.Owner[blocker])
		}
	}
	for i := range waits {
		if waits[i].For = slices.Compact(slices.Sorted(slices.Values(waits[i].For))); !waits[i].Working && waits[i].For == nil {
			waits[i].For = working // for a meeting, a message or a handover
		}
	}
	return waits
}
