package native

import (
	"fmt"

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
	layouts []layout      // by tile
	byID    map[lp.ID]*Agent[T]
	index   *index[T] // built by the first query
	memos   []memo[T] // by cell of the index; nil if the agents can move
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
	s.engine.heed()
	s.permit(lp.MayCreate, "create agents")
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
// They may move, and create and alter others.
func (sp *Species[T]) Ask(w *World, act func(*Step, *Agent[T])) {
	sp.AskOnly(w, lp.MayMove|lp.MayCreate|lp.MayAlter, act)
}

// AskOnly is [Species.Ask] for steps that may do only the given deeds, and fail at any other. The less
// they may do, the longer an LP can run without its neighbours. The result is the same.
func (sp *Species[T]) AskOnly(w *World, may lp.Deeds, act func(*Step, *Agent[T])) {
	if may&lp.MayDisplace != 0 && !w.model.Displaces {
		panic("a turn that may displace agents needs a Model with Displaces set")
	}
	w.give(sp.info, lp.Conduct{Known: true, Species: sp.number, May: may}, func(s *Step, tiles []lp.Tile, loads []int32) {
		s.species, s.number, s.may = &sp.info, sp.number, may
		var watch stopwatch
		for i, tile := range tiles {
			switch {
			case len(sp.tiles[tile]) == 0:
			case loads == nil:
				sp.stepTile(s, tile, act)
			default:
				watch.start()
				sp.stepTile(s, tile, act)
				loads[i] = watch.lap()
			}
		}
	})
}

func (sp *Species[T]) stepTile(s *Step, tile lp.Tile, act func(*Step, *Agent[T])) {
	s.inBand, s.actor = s.engine.holding.BandTile[tile], nil
	s.engine.heed()
	sp.gather(tile, s.turn)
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
}

func (sp *Species[T]) arrive(s *Step, a *Agent[T]) {
	s.permit(lp.MayMove, "move")
	if dx, dy := a.at.X-s.from.X, a.at.Y-s.from.Y; !(float64(dx*dx)+float64(dy*dy) <= sp.info.Speed*sp.info.Speed*lp.Slack) {
		s.within("speed", sp.info.Speed, sp.engine.partition.World.Distance(s.from, a.at))
	}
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
