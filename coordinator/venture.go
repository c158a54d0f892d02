package coordinator

import (
	"errors"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A venture is a leap past the slot at which the LP's own agents might have crossed the boundary and come back. The
// LP ends it as soon as one does cross. So every step that it runs is safe, and none is ever undone.

// ventureBound returns the slot up to which an LP's steps are safe for as long as it keeps its agents. That is
// 0 if it cannot stop, or if one may have left since its chart.
func (s *schedule) ventureBound(owner int, end slot) slot {
	e, w := &s.estates[owner], &s.outlook.scouts[owner]
	if !w.stops || w.departed || slices.ContainsFunc(e.border, func(tile lp.Tile) bool { return s.granted[tile] > s.done[tile] }) {
		return 0
	}
	for _, tile := range e.border {
		if known := max(s.waitsFrom(tile), s.outlook.apart[tile]); known < end {
			end = min(end, s.firstFrom(tile, max(known, s.firstClash(tile, end, true))))
		}
	}
	return end
}

// settle ends a venture, and returns the steps of a grant that were run. The others can be granted anew.
func (s *schedule) settle(owner int, g lp.Grant, unrun int, stats *Stats) ([]lp.Step, error) {
	if unrun != 0 && (!g.UntilDeparture || unrun < 0 || unrun >= len(g.Steps)) {
		return nil, errors.New("a report leaves out steps of its grant")
	} else if !g.UntilDeparture {
		return g.Steps, nil
	}
	ran := g.Steps[:len(g.Steps)-unrun]
	for _, step := range ran {
		if s.band[step.Tiles[0]] {
			stats.BandSteps, stats.Skipped = stats.BandSteps+len(step.Tiles), stats.Skipped+len(step.Tiles)
		}
	}
	if s.outlook.scouts[owner].venturing = false; unrun > 0 {
		for _, step := range g.Steps[len(ran):] {
			for _, tile := range step.Tiles {
				s.granted[tile]--
			}
		}
		s.requeue(owner)
	}
	return ran, nil
}
