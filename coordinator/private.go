package coordinator

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// appendSteps adds the steps for tiles that share a slot, and may reorder the tiles. In a private
// turn neighbours share one. They still go in separate steps, since an LP may run the tiles of a
// step at once, and an agent may move from one to the next.
func (s *schedule) appendSteps(steps []lp.Step, turn int, tiles []lp.Tile) []lp.Step {
	if t := s.turn(turn); !t.Private || t.Reach == 0 {
		return append(steps, lp.Step{Turn: turn, Tiles: tiles})
	}
	slices.SortStableFunc(tiles, func(a, b lp.Tile) int { return s.colour[a] - s.colour[b] })
	for from, i := 0, 1; i <= len(tiles); i++ {
		if i == len(tiles) || s.colour[tiles[i]] != s.colour[tiles[from]] {
			steps, from = append(steps, lp.Step{Turn: turn, Tiles: tiles[from:i:i]}), i
		}
	}
	return steps
}
