package native

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// An Agent has a position and a state of type T. A pointer to one is good only
// during the step that obtained it.
type Agent[T any] struct {
	body
	chain   *Agent[T] // the next in its cell of the index
	species *Species[T]
	state   T
}

// body is the part of an agent that does not depend on its species.
type body struct {
	// filed is the position under which it is listed. That lags during its own step.
	filed lp.Point
	key   float64
	next  int // see lp.Agent.Next
	tile  lp.Tile
	dead  bool
	// marked says that the agent is in its species' list of changes.
	marked bool
	saved  int // the last frame that has its earlier self
	// traffic is the bytes of its messages within this LP, not yet reported.
	traffic int
	// A search reads only what follows, which then lies beside the chain and the state.
	id lp.ID
	at lp.Point
}

// ID returns the agent's id.
func (a *Agent[T]) ID() lp.ID { return a.id }

// At returns the agent's position.
func (a *Agent[T]) At() lp.Point { return a.at }

// Read returns the agent's state, which the caller must not change.
func (a *Agent[T]) Read() *T { return &a.state }

// Write returns the agent's state for changing.
func (a *Agent[T]) Write(s *Step) *T {
	if &a.body != s.actor {
		s.permit(lp.MayAlter, "change other agents")
	}
	a.save()
	if s.inBand && !a.species.info.Private {
		a.mark(a.filed, a.filed, lp.Updated)
	}
	return &a.state
}

// Displace moves an agent of another species than the acting one, to a point within the actor's
// reach. The turn needs [lp.MayDisplace].
func (a *Agent[T]) Displace(s *Step, to lp.Point) {
	sp := a.species
	if s.permit(lp.MayDisplace, "displace agents"); s.turn < 0 || s.number == sp.number {
		panic("only the step of an agent of another species can displace an agent")
	}
	to = s.wrapped(to)
	if s.look(to, 0); a.dead {
		return
	}
	a.save()
	if s.inBand {
		a.mark(a.at, to, lp.Updated)
	}
	a.at = to
	sp.refile(a)
}

// Die removes the agent.
func (a *Agent[T]) Die(s *Step) {
	if a.dead {
		return
	} else if &a.body != s.actor {
		s.permit(lp.MayAlter, "kill other agents")
	}
	a.save()
	if s.inBand {
		a.mark(a.filed, a.filed, lp.Updated)
	}
	a.species.remove(a)
	s.engine.report.Died++
}

func (a *Agent[T]) address() lp.Address { return lp.Address{Species: a.species.number, ID: a.id} }

// mark lists an agent among the changes, if another LP needs to know.
func (a *Agent[T]) mark(from, to lp.Point, fate lp.Fate) {
	sp := a.species
	if a.marked || !sp.engine.holding.Concerns(sp.engine.self, sp.info, from, to) {
		return
	}
	a.marked = true
	// Growing into the spare capacity keeps the slices of earlier copies for reuse.
	sp.changed = slices.Grow(sp.changed, 1)[:len(sp.changed)+1]
	c := &sp.changed[len(sp.changed)-1]
	c.agent, c.from, c.fate = a, from, fate
	if sp.info.Speed == 0 {
		sp.codec.copy(&c.before, &a.state)
	}
}

type change[T any] struct {
	agent *Agent[T]
	from  lp.Point
	fate  lp.Fate
	// before lets an agent that never moves send only the attributes that changed.
	before T
}
