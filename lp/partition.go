package lp

import (
	"iter"
	"slices"
)

// A Partition gives each tile to an LP.
type Partition struct {
	Tiling
	Owner []int // by tile
}

// OwnerAt returns the LP that owns the tile under p.
func (p Partition) OwnerAt(at Point) int { return p.Owner[p.TileAt(at)] }

// TilesOf returns the tiles of one LP.
func (p Partition) TilesOf(lp int) []Tile {
	var tiles []Tile
	for tile, owner := range p.Owner {
		if owner == lp {
			tiles = append(tiles, Tile(tile))
		}
	}
	return tiles
}

// Holding says which LPs keep a copy of an agent.
type Holding struct {
	partition Partition
	scale     Point
	// ByPatch lists the LPs whose tiles touch each patch. The patches with more
	// than one are the band.
	ByPatch [][]int
	// BandTile reports whether each tile touches the band.
	BandTile []bool
}

// Holding works out who holds what.
func (p Partition) Holding() *Holding {
	h := &Holding{partition: p, scale: p.Scale(), ByPatch: make([][]int, p.Patches()), BandTile: make([]bool, p.Tiles())}
	for tile, owner := range p.Owner {
		for _, patch := range p.Corners(Tile(tile)) {
			if !slices.Contains(h.ByPatch[patch], owner) {
				h.ByPatch[patch] = append(h.ByPatch[patch], owner)
			}
		}
	}
	for tile := range h.BandTile {
		for _, patch := range p.Corners(Tile(tile)) {
			h.BandTile[tile] = h.BandTile[tile] || len(h.ByPatch[patch]) > 1
		}
	}
	return h
}

// TileAt is a faster [Tiling.TileAt].
func (h *Holding) TileAt(p Point) Tile { return h.partition.tileAt(p, h.scale) }

// Holders returns the LPs that keep an agent of the species at a position.
func (h *Holding) Holders(species Species, at Point) []int {
	if species.Private {
		tile := h.TileAt(at)
		return h.partition.Owner[tile : tile+1]
	}
	return h.ByPatch[h.partition.patchAt(at, h.scale)]
}

// Holds reports whether an LP keeps an agent of the species at a position.
func (h *Holding) Holds(lp int, species Species, at Point) bool {
	return slices.Contains(h.Holders(species, at), lp)
}

// Released returns the tiles of an LP that change hands in the next partition, or that
// have agents of which another LP then needs a first copy.
func (h *Holding) Released(lp int, next *Holding) []Tile {
	gains := func(patch Patch) bool {
		return slices.ContainsFunc(next.ByPatch[patch], func(holder int) bool { return !slices.Contains(h.ByPatch[patch], holder) })
	}
	return slices.DeleteFunc(h.partition.TilesOf(lp), func(tile Tile) bool {
		corners := h.partition.Corners(tile)
		return next.partition.Owner[tile] == lp && !slices.ContainsFunc(corners[:], gains)
	})
}

// Others yields, once each, the other LPs that must hear of a change that lp made to
// an agent that went from one position to another.
func (h *Holding) Others(lp int, species Species, from, to Point) iter.Seq[int] {
	return func(yield func(int) bool) {
		before, after := h.Holders(species, from), h.Holders(species, to)
		for _, other := range before {
			if other != lp && !yield(other) {
				return
			}
		}
		for _, other := range after {
			if other != lp && !slices.Contains(before, other) && !yield(other) {
				return
			}
		}
	}
}

// Concerns reports whether there are any [Holding.Others].
func (h *Holding) Concerns(lp int, species Species, from, to Point) bool {
	other := func(holder int) bool { return holder != lp }
	return slices.ContainsFunc(h.Holders(species, from), other) || slices.ContainsFunc(h.Holders(species, to), other)
}
