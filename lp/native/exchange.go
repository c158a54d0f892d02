package native

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

func (sp *Species[T]) describe() lp.Species { return sp.info }

func (sp *Species[T]) attach(e *engine) {
	sp.engine = e
	sp.tiles = make([][]*Agent[T], e.partition.Tiles())
	sp.layouts = make([]layout, e.partition.Tiles())
}

func (sp *Species[T]) keeps(at lp.Point) bool {
	return sp.engine.holding.Holds(sp.engine.self, sp.info, at)
}

// apply takes in a change that another LP made.
func (sp *Species[T]) apply(c lp.Change) error {
	a := sp.byID[c.ID]
	if a != nil {
		a.save()
	}
	switch {
	case a == nil && c.Fields != nil:
		return fmt.Errorf("got a change to %s %d, which this LP does not hold", sp.info.Name, c.ID)
	case c.Fate == lp.Deleted || !sp.keeps(c.At):
		if a != nil {
			sp.remove(a)
		}
		return nil
	case a == nil:
		a = &Agent[T]{body: body{id: c.ID, key: keyed.Agent(sp.number, c.ID), at: c.At}, species: sp}
		a.saveAbsence()
		sp.insert(a)
	case a.at != c.At:
		a.at = c.At
		sp.refile(a)
	}
	a.next = max(a.next, c.Next)
	return sp.codec.decode(&a.state, c.Attrs, c.Fields)
}

// departed reports whether a step since the last flush has put an agent on another LP's tile.
func (sp *Species[T]) departed() bool {
	for i := range sp.changed {
		c := &sp.changed[i]
		if a := c.agent; !a.dead && !sp.engine.owns(a.tile) && (c.fate == lp.Created || a.at != c.from) {
			return true
		}
	}
	return false
}

// flush appends the changes that other LPs need, and destroys the agents that left.
func (sp *Species[T]) flush(changes []lp.Change) []lp.Change {
	changes = slices.Grow(changes, len(sp.changed))
	var room []lp.Value // for the attributes of all that move
	if sp.info.Speed > 0 {
		room = make([]lp.Value, len(sp.changed)*len(sp.codec))
	}
	for i := range sp.changed {
		c := &sp.changed[i]
		a := c.agent
		a.marked = false
		if a.dead {
			c.fate, a.at = lp.Deleted, c.from
		}
		if c.fate != lp.Updated || sp.info.Speed > 0 || a.at != c.from {
			n := min(len(room), len(sp.codec))
			changes, room = append(changes, lp.Change{Agent: sp.record(room[:n:n], a), Fate: c.fate, From: c.from}), room[n:]
		} else if fields, values := sp.codec.changes(&c.before, &a.state); fields != nil {
			changes = append(changes, lp.Change{Agent: lp.Agent{Species: sp.number, ID: a.id, At: a.at, Attrs: values}, From: c.from, Fields: fields})
		}
		if e := sp.engine; sp.info.Receives && !a.dead && !e.owns(a.tile) && e.owns(e.holding.TileAt(c.from)) {
			e.report.Mail = e.box.Forward(e.report.Mail, a.address())
		}
		if !a.dead && !sp.keeps(a.at) {
			sp.remove(a)
		}
	}
	sp.changed = sp.changed[:0]
	sp.reportTraffic()
	return changes
}

func (sp *Species[T]) record(room []lp.Value, a *Agent[T]) lp.Agent {
	return lp.Agent{Species: sp.number, ID: a.id, At: a.at, Next: a.next, Attrs: sp.codec.encode(room, &a.state)}
}

func (sp *Species[T]) size() (n int) {
	for _, tile := range sp.engine.own {
		n += len(sp.tiles[tile])
	}
	return n
}

func (sp *Species[T]) records(agents []lp.Agent) []lp.Agent {
	agents = slices.Grow(agents, sp.size())
	for _, tile := range sp.engine.own {
		for _, a := range sp.tiles[tile] {
			record := lp.Agent{Species: sp.number, ID: a.id, At: a.at, Next: a.next}
			record.Load = func(into []lp.Value) []lp.Value { return a.species.codec.encode(into, &a.state) }
			agents = append(agents, record)
		}
	}
	return agents
}
