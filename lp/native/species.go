package native

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// Species is a population of agents whose state is the struct T.
//
// Each field of T needs a tag `attr:"name"`. Fields may be bool, int, float64,
// string, lp.Point, or slices of these. A field of type lp.ID refers to an
// agent, and has the tag `attr:"name,species"`.
type Species[T any] struct {
	info   lp.Species
	number int
	codec  codec[T]
	engine *engine

	initial lp.ID         // the agents created by Init
	tiles   [][]*Agent[T] // each sorted by id
	byID    map[lp.ID]*Agent[T]
	index   *index[T] // built by the first query
	changed []change[T]
	talkers []*Agent[T] // those with traffic to report
	earlier []snapshot[T]

	batch, found []*Agent[T] // reused by each step and query
}

// NewSpecies adds a species to a model. It fills in info.Attributes from T.
func NewSpecies[T any](m *Model, info lp.Species) *Species[T] {
	sp := &Species[T]{info: info, number: len(m.species), codec: newCodec[T](), byID: map[lp.ID]*Agent[T]{}}
	sp.info.Attributes = sp.codec.names()
	if info.Placeless {
		sp.info.Private, sp.info.Speed, sp.info.AOI = true, 0, 0
	}
	m.species = append(m.species, sp)
	return sp
}

// Create makes an agent. If it is of the species that is stepping, it first
// acts in the next turn. A placeless species ignores at.
func (sp *Species[T]) Create(s *Step, at lp.Point, state T) lp.ID {
	id := sp.newID(s)
	if sp.info.Placeless {
		at = s.home(id)
	} else {
		s.look(at, 0)
	}
	if s.turn < 0 && !sp.keeps(at) {
		return id
	}
	if sp.byID[id] != nil {
		panic(fmt.Errorf("two agents of species %s drew the id %d; run with another seed", sp.info.Name, id))
	}
	a := &Agent[T]{body: body{id: id, key: keyed.Agent(sp.number, id), at: at, next: s.turn + 1}, species: sp, state: state}
	a.saveAbsence()
	sp.insert(a)
	s.engine.report.Born++
	if s.inBand {
		a.mark(at, at, lp.Created)
	}
	return id
}

func (sp *Species[T]) newID(s *Step) lp.ID {
	if s.turn < 0 {
		sp.initial++
		return sp.initial - 1
	}
	s.births++
	return s.pair.Child(s.number, s.actor.id, s.births)
}

// Ask gives the species a turn, in which each of its agents runs act.
func (sp *Species[T]) Ask(w *World, act func(*Step, *Agent[T])) {
	w.give(sp.info, func(s *Step, tile lp.Tile) {
		s.species, s.number = &sp.info, sp.number
		sp.batch = append(sp.batch[:0], sp.tiles[tile]...)
		for _, a := range sp.batch {
			if a.dead || a.next > s.turn {
				continue
			}
			a.save()
			s.actor, s.from, s.births, s.sent = &a.body, a.at, 0, 0
			s.Rand.Seed(a.key * s.turnKey)
			act(s, a)
			s.engine.report.Stepped++
			if a.at != s.from && !a.dead {
				sp.arrive(s, a)
			}
		}
	})
}

func (sp *Species[T]) arrive(s *Step, a *Agent[T]) {
	s.within("speed", sp.info.Speed, sp.engine.partition.World.Distance(s.from, a.at))
	if s.inBand {
		a.mark(s.from, a.at, lp.Updated)
	}
	a.next = s.turn + 1
	sp.refile(a)
}

// Reduce combines a number from every agent on every LP. It is a meeting.
func (sp *Species[T]) Reduce(w *World, op lp.Op, of func(*Agent[T]) float64) float64 {
	return w.meet(func() lp.Partial {
		share := lp.Partial{Op: op}
		for _, tile := range sp.engine.own {
			for _, a := range sp.tiles[tile] {
				share.Add(of(a))
			}
		}
		return share
	}).Value
}

// Near returns the other agents within radius of the acting agent, in a random
// order that depends only on who they are. The next Near overwrites the slice.
// It is for steps: in Init an LP holds only part of the world.
func (sp *Species[T]) Near(s *Step, radius float64) []*Agent[T] {
	if sp.info.Private || s.turn < 0 {
		panic(fmt.Errorf("species %s cannot be queried in Init, or when it is Private", sp.info.Name))
	}
	s.look(s.actor.at, radius)
	if sp.index == nil {
		sp.index = newIndex(s, radius, sp.info.Speed == 0, sp.tiles)
	}
	sp.found = sp.index.near(sp.found[:0], s.actor.at, radius)
	if s.number == sp.number {
		sp.found = slices.DeleteFunc(sp.found, func(a *Agent[T]) bool { return &a.body == s.actor })
	}
	keyed.Shuffle(&s.Rand, sp.found)
	return sp.found
}

func (sp *Species[T]) insert(a *Agent[T]) {
	sp.byID[a.id], a.filed = a, a.at
	sp.enterTile(a, sp.engine.holding.TileAt(a.at))
	if sp.index != nil {
		sp.index.insert(a, a.at)
	}
}

func (sp *Species[T]) remove(a *Agent[T]) {
	a.dead = true
	delete(sp.byID, a.id)
	sp.leaveTile(a)
	if sp.index != nil {
		sp.index.remove(a, a.filed)
	}
}

// refile brings the tile lists and the index up to date after a move.
func (sp *Species[T]) refile(a *Agent[T]) {
	if tile := sp.engine.holding.TileAt(a.at); tile != a.tile {
		sp.leaveTile(a)
		sp.enterTile(a, tile)
	}
	if sp.index != nil {
		sp.index.remove(a, a.filed)
		sp.index.insert(a, a.at)
	}
	a.filed = a.at
}

func (sp *Species[T]) enterTile(a *Agent[T], tile lp.Tile) {
	a.tile = tile
	sp.tiles[tile] = slices.Insert(sp.tiles[tile], sp.rank(a), a)
}

func (sp *Species[T]) leaveTile(a *Agent[T]) {
	i := sp.rank(a)
	sp.tiles[a.tile] = slices.Delete(sp.tiles[a.tile], i, i+1)
}

func (sp *Species[T]) rank(a *Agent[T]) int {
	i, _ := slices.BinarySearchFunc(sp.tiles[a.tile], a.id, func(b *Agent[T], id lp.ID) int {
		return cmp.Compare(b.id, id)
	})
	return i
}
