package native

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// Around returns the other agents within radius of the acting agent. Their order is not
// random, but it is the same on any number of LPs. The next query overwrites the slice.
// It is for steps: in Init an LP holds only part of the world.
func (sp *Species[T]) Around(s *Step, radius float64) []*Agent[T] {
	sp.prepare(s, radius)
	sp.found = sp.index.search(sp.found[:0], s.actor.at, radius, s.actor)
	return sp.found
}

// Near is [Species.Around] in a random order, which is that of a query on GAMA. It is slower.
func (sp *Species[T]) Near(s *Step, radius float64) []*Agent[T] {
	sp.prepare(s, radius)
	if m := sp.recall(s.actor.at, radius); m != nil {
		if sp.found = m.scan(sp.found[:0], sp.index, s.actor.at, radius); s.number == sp.number {
			sp.found = slices.DeleteFunc(sp.found, func(a *Agent[T]) bool { return &a.body == s.actor })
		}
	} else {
		sp.found = sortByID(sp.index.search(sp.found[:0], s.actor.at, radius, s.actor))
	}
	keyed.Shuffle(&s.Rand, sp.found)
	return sp.found
}

func (sp *Species[T]) prepare(s *Step, radius float64) {
	if sp.info.Private || s.turn < 0 {
		panic(fmt.Errorf("species %s cannot be queried in Init, or when it is Private", sp.info.Name))
	}
	if s.actor.at != s.from || !(radius <= s.species.AOI) || s.species.Placeless {
		s.look(s.actor.at, radius)
	}
	if sp.index != nil {
		return
	}
	aoi := 0.0
	for _, species := range sp.engine.species() {
		aoi = max(aoi, species.AOI)
	}
	if sp.index = newIndex(sp.engine.partition.World, aoi, sp.tiles); sp.info.Speed == 0 {
		sp.memos = make([]memo[T], len(sp.index.cells))
	}
}

func sortByID[T any](agents []*Agent[T]) []*Agent[T] {
	if len(agents) > 24 {
		slices.SortFunc(agents, func(a, b *Agent[T]) int { return cmp.Compare(a.id, b.id) })
		return agents
	}
	for i, a := range agents {
		for ; i > 0 && agents[i-1].id > a.id; i-- {
			agents[i] = agents[i-1]
		}
		agents[i] = a
	}
	return agents
}

// A memo has, for agents that never move, all that a query from one cell of the index could
// find. They are sorted by id and lie side by side, so that a query is one scan.
type memo[T any] struct {
	version int // of the index, at the last query
	radius  float64
	filled  bool
	entries []entry[T]
}

type entry[T any] struct {
	at    lp.Point
	agent *Agent[T]
}

// recall returns the memo for a query, or nil while agents are coming and going.
func (sp *Species[T]) recall(p lp.Point, radius float64) *memo[T] {
	x := sp.index
	if sp.memos == nil || !(p.X >= 0 && p.Y >= 0 && p.X <= x.world.Width && p.Y <= x.world.Height) {
		return nil
	}
	cell := x.cell(p)
	m := &sp.memos[cell]
	if m.version != x.version || radius > m.radius {
		m.version, m.radius, m.filled = x.version, max(radius, m.radius), false
		return nil
	}
	if !m.filled {
		centre, toCorner := x.centre(cell)
		sp.found = sortByID(x.search(sp.found[:0], centre, float64(1.001*(m.radius+toCorner)), nil))
		m.entries, m.filled = slices.Grow(m.entries[:0], len(sp.found)), true
		for _, a := range sp.found {
			m.entries = append(m.entries, entry[T]{a.at, a})
		}
	}
	return m
}

// scan appends the agents within radius of p, in the order of their ids.
func (m *memo[T]) scan(found []*Agent[T], x *index[T], p lp.Point, radius float64) []*Agent[T] {
	limit := x.limitOf(radius)
	for _, e := range m.entries {
		dx, dy := e.at.X-p.X, e.at.Y-p.Y
		if x.world.Torus {
			dx, dy = shorter(dx, x.world.Width), shorter(dy, x.world.Height)
		}
		found = appendIf(found, e.agent, float64(dx*dx)+float64(dy*dy) <= limit)
	}
	return found
}
