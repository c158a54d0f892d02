package native

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// history is the engine's incremental state saving. Each Try is a frame, which has a
// copy of only those agents that it changed.
type history struct {
	trying bool
	serial int // of the latest frame
	frames []frame
	posted []int // the stamps of the messages that the open frames have kept
}

type frame struct {
	agents []int // by species: how many it saved
	posted int
	totals []lp.Partial
}

// A snapshot is an agent as it was before a frame.
type snapshot[T any] struct {
	agent *Agent[T]
	body  body
	state T
}

func (e *engine) Try(g lp.Grant) (lp.Report, error) {
	f := frame{posted: len(e.posted)}
	for _, species := range e.model.species {
		f.agents = append(f.agents, species.journal())
	}
	for _, total := range e.model.totals {
		saved := total.pending
		saved.Terms, saved.Huge = slices.Clone(saved.Terms), slices.Clone(saved.Huge)
		f.totals = append(f.totals, saved)
	}
	e.serial++
	e.trying, e.report = true, lp.Report{}
	err := e.execute(g)
	e.trying, f.posted = false, len(e.posted)-f.posted
	for i, species := range e.model.species {
		f.agents[i] = species.journal() - f.agents[i]
	}
	e.frames = append(e.frames, f)
	return e.report, err
}

func (e *engine) Undo() {
	f := e.frames[len(e.frames)-1]
	e.frames = e.frames[:len(e.frames)-1]
	for i, species := range e.model.species {
		species.undo(f.agents[i])
	}
	for i, total := range e.model.totals {
		total.pending = f.totals[i]
	}
	kept := len(e.posted) - f.posted
	for _, stamp := range e.posted[kept:] {
		e.box.Retract(stamp)
	}
	e.posted = e.posted[:kept]
}

func (e *engine) Commit() {
	f := e.frames[0]
	e.frames, e.posted = e.frames[1:], e.posted[f.posted:]
	for i, species := range e.model.species {
		species.commit(f.agents[i])
	}
}

// save must come before any change to an agent.
func (a *Agent[T]) save() {
	if e := a.species.engine; e.trying && a.saved != e.serial {
		a.snapshot()
	}
}

func (a *Agent[T]) snapshot() {
	sp := a.species
	sp.earlier = append(sp.earlier, snapshot[T]{agent: a, body: a.body})
	sp.codec.copy(&sp.earlier[len(sp.earlier)-1].state, &a.state)
	a.saved = sp.engine.serial
}

// saveAbsence records that an agent was not there before.
func (a *Agent[T]) saveAbsence() {
	a.dead = true
	a.save()
	a.dead = false
}

func (sp *Species[T]) journal() int { return len(sp.earlier) }

func (sp *Species[T]) undo(n int) {
	kept := len(sp.earlier) - n
	for _, was := range slices.Backward(sp.earlier[kept:]) {
		a := was.agent
		inPlace := !a.dead && !was.body.dead && a.filed == was.body.at
		if !a.dead && !inPlace {
			sp.remove(a)
		}
		if a.body, a.state = was.body, was.state; !a.dead && !inPlace {
			sp.insert(a)
		}
	}
	// A Try that failed may have left changes unflushed.
	sp.earlier, sp.changed = sp.earlier[:kept], sp.changed[:0]
}

func (sp *Species[T]) commit(n int) { sp.earlier = sp.earlier[n:] }
