package gamlext

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// ownership is one LP's view of a partition, as the library takes it.
type ownership struct {
	Tiles   []bool `json:"gp_tiles"`   // whether it owns each
	Patches []int  `json:"gp_patches"` // the number of the set of LPs that hold each; see company
}

func (p *Protocol) adopt(partition lp.Partition) {
	p.partition, p.holding, p.ownership = partition, partition.Holding(), ownership{}
	for _, owner := range partition.Owner {
		p.ownership.Tiles = append(p.ownership.Tiles, owner == p.self)
	}
	for _, holders := range p.holding.ByPatch {
		p.ownership.Patches = append(p.ownership.Patches, p.company(holders))
	}
}

// company numbers a set of LPs, for the whole run: 0 if this LP is not one of them, and 1 if
// it is the only one.
func (p *Protocol) company(holders []int) int {
	if !slices.Contains(holders, p.self) {
		return 0
	} else if len(holders) == 1 {
		return 1
	}
	holders = slices.Sorted(slices.Values(holders))
	i := slices.IndexFunc(p.companies, func(known []int) bool { return slices.Equal(known, holders) })
	if i < 0 {
		i, p.companies = len(p.companies), append(p.companies, holders)
	}
	return 2 + i
}

func (p *Protocol) handOver(changes []any, next lp.Partition) Call {
	holding, before := p.holding, p.ownership
	p.adopt(next)
	p.released = holding.Released(p.self, p.holding)
	unsettled := []lp.Tile{}
	for tile := range lp.Tile(next.Tiles()) {
		corners := next.Corners(tile)
		if before.Tiles[tile] != p.ownership.Tiles[tile] ||
			slices.ContainsFunc(corners[:], func(patch lp.Patch) bool { return before.Patches[patch] != p.ownership.Patches[patch] }) {
			unsettled = append(unsettled, tile)
		}
	}
	return Call{"gp_hand_over", struct {
		ownership
		Changes   []any     `json:"gp_changes"`
		Released  []lp.Tile `json:"gp_released"`
		Unsettled []lp.Tile `json:"gp_unsettled"`
	}{p.ownership, changes, append([]lp.Tile{}, p.released...), unsettled}}
}

// readHandover also passes on the graves of the released tiles, so that a reference to a
// dead agent reads the same on their next holder.
func (p *Protocol) readHandover(items []lp.Value) (r lp.Report) {
	for _, a := range p.readAgents(nil, items[0].Items) {
		r.Changes = append(r.Changes, lp.Change{Agent: a, From: a.At})
	}
	for _, grave := range p.readGraves(items[1].Items, p.released) {
		r.Changes = append(r.Changes, lp.Change{Agent: grave, Fate: lp.Deleted, From: grave.At})
	}
	return r
}

// readGraves reads rows of [tag, place], and keeps those on a sorted list of tiles.
func (p *Protocol) readGraves(rows []lp.Value, tiles []lp.Tile) (graves []lp.Agent) {
	for _, row := range rows {
		grave := lp.Agent{At: place(row.Items[1])}
		grave.Species, grave.ID = tag(row.Items[0])
		if _, wanted := slices.BinarySearch(tiles, p.holding.TileAt(grave.At)); wanted {
			graves = append(graves, grave)
		}
	}
	return graves
}
