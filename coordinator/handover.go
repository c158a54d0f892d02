package coordinator

import (
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// handOver returns the grants that change the partition. No LP has another grant, so the
// tiles' states make one whole, although each may stand at a turn of its own.
func (c *core) handOver(next lp.Partition) []addressed {
	s := c.schedule
	for tile, owner := range next.Owner {
		if owner != s.partition.Owner[tile] {
			c.stats.TilesMoved++
		}
	}
	c.stats.Handovers++
	c.balancer.handed(s.partition, next, s.begun)
	return c.adopt(nil, &lp.Handover{Partition: next, Done: slices.Clone(s.done)})
}

// adopt carries out a handover in one core.
func (c *core) adopt(out []addressed, h *lp.Handover) []addressed {
	out = c.order(out, everyone, lp.Grant{Handover: h})
	var slowestTile time.Duration
	for _, l := range c.links {
		slowestTile = max(slowestTile, l.perTile)
	}
	for i := range c.links {
		c.links[i].tiles, c.links[i].perTile = 0, slowestTile
	}
	for _, owner := range h.Partition.Owner {
		c.links[owner].tiles++
	}
	s := c.schedule
	c.former, c.holding, c.sharing = c.holding, h.Partition.Holding(), true
	s.repartition(h.Partition, c.holding)
	for tile, done := range h.Done {
		if s.foreign[tile] {
			s.learn(mark{Tile: lp.Tile(tile), Done: done})
		}
	}
	c.confine()
	return out
}

// share gives an agent of a handover to the LPs that did not hold it. The cores on the way to
// its owner hear of it in any case, so that its mail finds it.
func (c *core) share(via *wire, change *parcel) {
	species, owner := c.species[change.Species], c.schedule.partition.OwnerAt(change.At)
	for _, to := range c.holding.Holders(species, change.At) {
		if !c.former.Holds(to, species, change.At) || to == owner && c.links[to].via != nil && followed(species) {
			c.send(to, via, change)
		}
	}
}
