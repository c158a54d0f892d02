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

// waits says who waits for whom. The LPs of a PC that has not answered the latest survey count as working.
func (c *core) waits() []Wait {
	waits := c.ownWaits()
	for _, p := range c.pcs {
		for i, at := range p.lps {
			if waits[at] = (Wait{Working: true, Cycle: c.cycles()}); !p.surveying && i < len(p.survey.Waits) {
				waits[at] = p.survey.Waits[i]
			}
		}
	}
	var working []int
	for i, w := range waits {
		if w.Working {
			working = append(working, i)
		}
	}
	for i, w := range waits {
		if !w.Working && w.For == nil {
			waits[i].For = working // for a meeting, a message or a handover
		}
	}
	return waits
}

// ownWaits has, by LP, what the core's own are working on, or which neighbours they wait for.
func (c *core) ownWaits() []Wait {
	s, waits := c.schedule, make([]Wait, len(c.links))
	for i, l := range c.links {
		if len(l.flight) == 0 {
			continue
		}
		waits[i] = Wait{Working: true, Cycle: c.cycles()}
		for _, step := range slices.Backward(l.flight[0].Steps) {
			waits[i].Tiles, waits[i].Cycle = waits[i].Tiles+len(step.Tiles), s.turn(step.Turn).Cycle
		}
	}
	for tile, owner := range s.partition.Owner {
		if s.foreign[tile] || waits[owner].Working || s.granted[tile] >= s.planned() {
			continue
		}
		if blocker := s.blocker(lp.Tile(tile)); blocker >= 0 && s.partition.Owner[blocker] != owner {
			waits[owner].For = append(waits[owner].For, s.partition.Owner[blocker])
		}
	}
	for i := range waits {
		waits[i].For = slices.Compact(slices.Sorted(slices.Values(waits[i].For)))
	}
	return waits
}
