package coordinator

import (
	"cmp"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// maxTiles bounds the tiles along each side, and with them the coordinator's
// work per turn. It is part of the reference schedule, and so of every digest.
const maxTiles = 64

// cut returns the tiling of a model: as many tiles as fit, each wider than
// twice the largest reach.
func cut(m lp.Model) lp.Tiling {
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

// split shares the tiles equally among n LPs, by halving across the longer side.
func split(t lp.Tiling, n int) lp.Partition {
	p := lp.Partition{Tiling: t, Owner: make([]int, t.Tiles())}
	bisect(p, p.TilesOf(0), 0, n)
	return p
}

func bisect(p lp.Partition, tiles []lp.Tile, first, n int) {
	if n == 1 || len(tiles) <= 1 {
		for _, tile := range tiles {
			p.Owner[tile] = first
		}
		return
	}
	left, top, right, bottom := p.Cols, p.Rows, 0, 0
	for _, tile := range tiles {
		col, row := p.Position(tile)
		left, top, right, bottom = min(left, col), min(top, row), max(right, col), max(bottom, row)
	}
	along := func(tile lp.Tile) int {
		if col, row := p.Position(tile); right-left >= bottom-top {
			return col*p.Rows + row
		}
		return int(tile)
	}
	slices.SortFunc(tiles, func(a, b lp.Tile) int { return cmp.Compare(along(a), along(b)) })
	half := n / 2
	at := max(1, len(tiles)*half/n)
	bisect(p, tiles[:at], first, half)
	bisect(p, tiles[at:], first+half, n-half)
}
