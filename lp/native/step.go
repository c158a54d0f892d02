package native

import (
	"math"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// A Step is one agent's action in one turn, or the model's Init.
type Step struct {
	// Rand is the agent's own stream for this turn.
	Rand keyed.Rand

	engine  *engine
	turn    int // -1 during Init
	cycle   int
	pair    keyed.Pair
	turnKey float64
	inBand  bool
	may     lp.Deeds

	species      *lp.Species
	number       int // of the species
	actor        *body
	from         lp.Point
	births, sent int
}

// MoveTo moves the acting agent.
func (s *Step) MoveTo(p lp.Point) { s.actor.at = s.wrapped(p) }

func (s *Step) wrapped(p lp.Point) lp.Point {
	if w := &s.engine.partition.World; w.Torus {
		return lp.Point{X: wrap(p.X, w.Width), Y: wrap(p.Y, w.Height)}
	}
	return p
}

// permit stops the run at a deed that the turn was not given.
func (s *Step) permit(deed lp.Deeds, what string) {
	if s.may&deed == 0 && s.turn >= 0 {
		panic("its turn may not " + what + "; say in AskOnly that it may")
	}
}

// home returns the position that puts a new placeless agent on an LP: its parent's, or
// in Init, each LP in turn.
func (s *Step) home(id lp.ID) lp.Point {
	if s.turn >= 0 {
		return s.from
	}
	return s.engine.homes[int(id)%len(s.engine.homes)]
}

func wrap(x, length float64) float64 {
	if x >= 0 && x < length {
		return x
	}
	return x - float64(length*math.Floor(x/length))
}

// look stops the run unless the circle is within the acting agent's reach.
func (s *Step) look(centre lp.Point, radius float64) {
	if s.turn < 0 {
		return
	}
	if s.species.Placeless {
		panic("a placeless agent cannot look at or create agents that have a place")
	}
	needed := radius
	if centre != s.from {
		needed += max(0, s.engine.partition.World.Distance(s.from, centre)-s.species.Speed)
	}
	if needed > s.species.AOI*lp.Slack {
		// If it has also moved too far, that is the first cause.
		s.within("speed", s.species.Speed, s.engine.partition.World.Distance(s.from, s.actor.at))
	}
	s.within("aoi", s.species.AOI, needed)
}

func (s *Step) within(limit string, declared, needed float64) {
	if needed <= declared*lp.Slack {
		return
	}
	panic(&lp.ReachError{
		Species: s.species.Name, Agent: s.actor.id, Cycle: s.cycle,
		Limit: limit, Declared: declared, Needed: needed,
	})
}
