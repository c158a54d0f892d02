package coordinator

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// spread sends a chart along each wire that leads to a neighbour of its LP, but for the one that it came by. It
// follows the changes of the steps that it comes after.
func (c *core) spread(x chart, from *wire) {
	s := c.schedule
	for _, w := range c.wires {
		beyond := func(tile lp.Tile) bool { return c.links[s.partition.Owner[tile]].via == w }
		if w != from && slices.ContainsFunc(s.estates[x.LP].near, beyond) {
			w.out.Charts = append(w.out.Charts, x)
		}
	}
}

// spreadCharts sends those of the core's own LPs.
func (c *core) spreadCharts() {
	for _, x := range c.schedule.outlook.news() {
		c.spread(x, nil)
	}
}

// hearCharts takes in those that have come along a wire.
func (c *core) hearCharts(charts []chart, from *wire) {
	for _, x := range charts {
		if c.spread(x, from); len(c.own) > 0 {
			c.schedule.sight(x)
		}
	}
}
