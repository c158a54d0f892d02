package coordinator

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
)

func TestAPrivateTurnDoesNotWaitForTheOtherSideOfTheBand(t *testing.T) {
	for _, private := range []bool{true, false} {
		m := lp.Model{World: lp.World{Width: 16.1, Height: 16.1}, Species: []lp.Species{{Speed: 0.5}}}
		tiling := cut(m, 2)
		c := newCore(m, beginning{partition: split(tiling, 2)}, 2, Options{})
		c.grants()
		turn := lp.Turn{Reach: 0.5, Private: private}
		require.NoError(t, c.report(0, lp.Report{Plan: &lp.Plan{Turns: []lp.Turn{turn, turn}, Next: lp.End}}))
		for c.grants(); len(c.links[0].flight) > 0; c.grants() {
			require.NoError(t, c.report(0, lp.Report{}))
		}
		least := 2
		for _, tile := range c.schedule.partition.TilesOf(0) {
			least = min(least, c.schedule.done[tile])
		}
		require.Equal(t, map[bool]int{true: 1, false: 0}[private], least, "turns done by all of LP 0's tiles while LP 1 is silent")

		steps := c.schedule.appendSteps(nil, 1, []lp.Tile{0, 1, 2, 3})
		if private {
			require.Equal(t, []lp.Step{{Turn: 1, Tiles: []lp.Tile{0, 2}}, {Turn: 1, Tiles: []lp.Tile{1, 3}}}, steps)
		}
	}
}
