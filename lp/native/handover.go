package native

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

func (e *engine) handOver(next lp.Partition) {
	before := e.holding
	e.adopt(next)
	released := before.Released(e.self, e.holding)
	for _, species := range e.model.species {
		e.report.Changes = species.export(e.report.Changes, released)
		species.prune()
	}
}

// export appends the agents of some tiles, and forwards the mail of those that have
// another owner now.
func (sp *Species[T]) export(changes []lp.Change, tiles []lp.Tile) []lp.Change {
	e := sp.engine
	for _, tile := range tiles {
		for _, a := range sp.tiles[tile] {
			changes = append(changes, lp.Change{Agent: sp.record(nil, a), From: a.at})
			if sp.info.Receives && !e.owns(tile) {
				e.report.Mail = e.box.Forward(e.report.Mail, a.address())
			}
		}
	}
	return changes
}

// prune destroys the agents that this LP no longer holds.
func (sp *Species[T]) prune() {
	for tile, agents := range sp.tiles {
		if sp.engine.owns(lp.Tile(tile)) {
			continue
		}
		for _, a := range slices.Backward(agents) {
			if !sp.keeps(a.at) {
				sp.remove(a)
			}
		}
	}
}

// move sends a placeless agent away, unless it has died.
func (sp *Species[T]) move(m lp.Move) {
	if a := sp.byID[m.Agent.ID]; a != nil {
		a.mark(a.at, m.To, lp.Updated)
		a.at = m.To
		sp.refile(a)
	}
}
