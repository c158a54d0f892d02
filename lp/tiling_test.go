package lp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEverythingWithinHalfATileLiesInItsCorners(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, torus := range []bool{false, true} {
		tiling := Tiling{World{60, 20, torus}, 6, 2}
		for range 5000 {
			from := Point{60 * random.Float64(), 20 * random.Float64()}
			to := Point{from.X + 9.99*(random.Float64()-0.5), from.Y + 9.99*(random.Float64()-0.5)}
			if torus {
				to = Point{math.Mod(to.X+60, 60), math.Mod(to.Y+20, 20)}
			}
			require.Contains(t, tiling.Corners(tiling.TileAt(from)), tiling.patchAt(to, tiling.Scale()))
		}
	}
}

func TestTilesOfOneColourShareNoPatch(t *testing.T) {
	for _, tiling := range []Tiling{{World{5, 3, false}, 5, 3}, {World{4, 6, true}, 4, 6}} {
		users := map[[2]int]Tile{}
		for tile := range Tile(tiling.Tiles()) {
			for _, patch := range tiling.Corners(tile) {
				key := [2]int{int(patch), tiling.Colour(tile)}
				require.NotContains(t, users, key)
				users[key] = tile
			}
		}
	}
}

func TestPointsOutsideBelongToTheNearestTile(t *testing.T) {
	tiling := Tiling{World{10, 10, false}, 2, 2}
	require.Equal(t, Tile(0), tiling.TileAt(Point{-3, math.NaN()}))
	require.Equal(t, Tile(3), tiling.TileAt(Point{10, 1e300}))
}

func TestReachErrorNamesAValueThatIsEnough(t *testing.T) {
	err := &ReachError{Species: "bee", Agent: 7, Cycle: 3, Limit: "speed", Declared: 1, Needed: 1.23441}
	require.EqualError(t, err,
		`bee 7 moved further than declared in cycle 3: species "bee" has speed = 1 and needs at least speed = 1.235`)
}
