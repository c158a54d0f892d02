package coordinator

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// maxTiles bounds the tiles along each side, and with them the coordinator's
// work per turn. It is part of the reference schedule, and so of every digest.
const maxTiles = 64

// cut returns the tiling of a model: as many tiles as fit, each wider than
// twice the largest reach. If no agent has a place, the tiles play no part in the
// result, and there is one for each LP.
func cut(m lp.Model, lps int) lp.Tiling {
	if m.Serial {
		return lp.Tiling{World: m.World, Cols: 1, Rows: 1}
	}
	if len(m.Species) > 0 && placeless(m) {
		return lp.Tiling{World: lp.World{Width: m.World.Width, Height: m.World.Height}, Cols: lps, Rows: 1}
	}
	reach := 0.0
	for _, species := range m.Species {
		reach = max(reach, species.Reach())
	}
	along := func(length float64) int {
		const margin = 1.000001 // well above lp.Slack
		n := int(min(maxTiles, length/(2*reach*margin)))
		if m.World.Torus {
			n -= n % 2
		}
		return max(n, 1)
	}
	return lp.Tiling{World: m.World, Cols: along(m.World.Width), Rows: along(m.World.Height)}
}

func placeless(m lp.Model) bool {
	return !slices.ContainsFunc(m.Species, func(s lp.Species) bool { return !s.Placeless })
}

// neighbours returns, by tile, the tiles that share a patch with it. Any other
// tile is more than two reaches away.
func neighbours(t lp.Tiling) [][]lp.Tile {
	around := make([][]lp.Tile, t.Patches())
	for tile := range lp.Tile(t.Tiles()) {
		for _, patch := range t.Corners(tile) {
			around[patch] = append(around[patch], tile)
		}
	}
	all := make([][]lp.Tile, t.Tiles())
	for tile := range lp.Tile(t.Tiles()) {
		for _, patch := range t.Corners(tile) {
			for _, other := range around[patch] {
				if other != tile && !slices.Contains(all[tile], other) {
					all[tile] = append(all[tile], other)
				}
			}
		}
	}
	return all
}

// colourRanks returns the place of each colour in a cycle's order.
func colourRanks(seed int64, cycle int) [4]int {
	var random keyed.Rand
	random.Seed(keyed.Run(seed).Turn(cycle, -1).Key())
	ranks := [4]int{0, 1, 2, 3}
	keyed.Shuffle(&random, ranks[:])
	return ranks
}

func total(cost []float64, tiles []lp.Tile) (sum float64) {
	for _, tile := range tiles {
		sum += cost[tile]
	}
	return sum
}

// extent returns the size of the smallest rectangle around some tiles.
func extent(t lp.Tiling, tiles []lp.Tile) (cols, rows int) {
	left, top, right, bottom := t.Cols, t.Rows, 0, 0
	for _, tile := range tiles {
		col, row := t.Position(tile)
		left, top, right, bottom = min(left, col), min(top, row), max(right, col), max(bottom, row)
	}
	return right - left + 1, bottom - top + 1
}
