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
	if sp.prepare(s, radius); sp.memos != nil && s.number != sp.number {
		sp.found = append(sp.found[:0], sp.memos.near(sp.index, s.actor.at, radius)...)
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
		sp.memos = make(memos[T], len(sp.index.cells))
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

// memos keep the answers to queries for agents that never move, since those who look for
// them come back to the same places. Each cell of the index has one for each of its quarters.
type memos[T any] []*[4]memo[T]

type memo[T any] struct {
	version int
	at      lp.Point
	radius  float64
	found   []*Agent[T]
}

// near returns the agents within radius of p, sorted by id.
func (ms memos[T]) near(x *index[T], p lp.Point, radius float64) []*Agent[T] {
	col, row := clamp(2*p.X*x.scale.X, 2*x.cols), clamp(2*p.Y*x.scale.Y, 2*x.rows)
	cell := &ms[col>>1+row>>1*x.cols]
	if *cell == nil {
		*cell = new([4]memo[T])
	}
	m := &(*cell)[col&1+row&1*2]
	if m.version != x.version || m.at != p || m.radius != radius {
		m.version, m.at, m.radius, m.found = x.version, p, radius, sortByID(x.search(m.found[:0], p, radius, nil))
	}
	return m.found
}
