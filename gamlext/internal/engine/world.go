package engine

import (
	"iter"
	"math"

	"github.com/gamapar/gamapar/gamlext/internal/code"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// A world runs the world's step, ahead of the agents, as a coroutine that waits at each meeting.
type world struct {
	engine  *Engine
	worker  *Worker
	clock   code.Clock
	lead    bool // this LP writes and saves for the world
	stopped bool
	cycles  int // the most of a serial run

	turns, inCycle int      // planned since the start of the run, and of this cycle
	open           []*given // the last of them, which may still be granted
	plan           lp.Plan
	drained        []int // by total: the turns at which it was last brought up to date

	// The globals are those of entered, if it is set. Then resumed puts back the world's own.
	entered *given
	resumed func()

	resume func() (lp.Next, bool)
	cancel func()
	yield  func(lp.Next) bool

	settled bool              // every planned turn has run on every LP
	share   func() lp.Partial // of the meeting under way
	answer  lp.Answer
}

// A Turn is the compiled step of each agent of a species.
type Turn struct {
	Plan *plan.Turn
	Body code.Step
	// Writes has the actor's own attributes that it may change, as [Bit] gives them.
	Writes          uint16
	Moves, Reshapes bool
	// Private says that its steps may run in any order.
	Private bool
	// Size is that of an agent in memory. Follows has the offsets of the agents that a step reads
	// in its own attributes, and Opens those of the lists.
	Size           uintptr
	Follows, Opens []uintptr

	pace, sweeping pace
}

// A given turn is one that the world has planned.
type given struct {
	*Turn
	herd    *herd
	number  int32
	clock   code.Clock
	pair    keyed.Pair
	key     float64
	restore func()
	locals  func(*code.Thread)
	spot    Spot // at which the world gave it
}

// Abandoned unwinds the model's code when its LP closes. No try may catch it.
type Abandoned struct{}

func newWorld(e *Engine) *world {
	w := &world{engine: e, worker: newWorker(e), clock: code.Clock{Step: 1, Start: value.Epoch, Own: e.plan.IsSerial()}, settled: true, drained: make([]int, len(e.totals))}
	w.worker.Clock = &w.clock
	return w
}

func (w *world) begin(cycles int) {
	w.resume, w.cancel = iter.Pull(func(yield func(lp.Next) bool) {
		defer func() {
			if r := recover(); r != nil && r != (Abandoned{}) {
				panic(r)
			}
		}()
		w.yield = yield
		w.live(cycles)
	})
}

func (w *world) abandon() {
	if w.cancel != nil {
		w.cancel()
	}
}

func (w *world) live(cycles int) {
	e := w.engine
	for cycle := 0; cycle < cycles && (cycle == 0 || !w.stopped); cycle++ {
		if cycle > 0 {
			w.suspend(lp.More)
		}
		w.inCycle = 0
		w.worker.Rand.Seed(e.run.Turn(cycle, 0).Key())
		row := e.program.Cycle(w.worker)
		w.plan.Rows = append(w.plan.Rows, row)
		w.clock.Cycle++
		w.clock.Time = float64(w.clock.Cycle) * min(math.Round(w.clock.Step*1000), math.MaxInt32) / 1000
	}
	e.program.Finish(w.worker)
	w.suspend(lp.End)
}

func (w *world) suspend(next lp.Next) {
	if !w.yield(next) {
		panic(Abandoned{})
	}
}

// follow does the world's part of a grant.
func (w *world) follow(g lp.Grant, r *lp.Report) {
	finished := max(0, g.Finished-(w.turns-len(w.open)))
	clear(w.open[:finished])
	w.open, w.settled = w.open[finished:], w.settled || g.Gather
	if g.Answer != nil {
		w.answer = *g.Answer
	}
	if g.Plan > 0 {
		w.leave()
		for more := true; more; more = w.plan.Next == lp.More && len(w.plan.Rows) < g.Plan {
			var alive bool
			if w.plan.Next, alive = w.resume(); !alive {
				panic(Abandoned{})
			}
		}
		r.Plan, w.plan = new(w.plan), lp.Plan{}
	}
	if w.share != nil && w.settled {
		w.leave()
		r.Partial, w.share = new(w.share()), nil
	}
}

// enter gives the globals the values that they had when a turn was planned.
func (w *world) enter(turn int) *given {
	g := w.open[turn-(w.turns-len(w.open))]
	if w.entered == nil {
		w.resumed = w.engine.program.Keep(false)
	}
	if w.entered != g {
		w.entered = g
		g.restore()
	}
	return g
}

func (w *world) leave() {
	if w.entered != nil {
		w.entered = nil
		w.resumed()
	}
}

func (w *world) meet(share func() lp.Partial) lp.Answer {
	if w.engine.Profiled() {
		share = w.meteredShare(share)
		defer w.worker.Meter.shift(Spot{}, true)()
	}
	w.share = share
	w.suspend(lp.Meeting)
	w.share = nil // a replay answers without asking for it
	return w.answer
}

// Give plans a turn, with the globals as they are now. locals, unless nil, hands the world's
// variables to each thread that runs it.
func (e *Engine) Give(t *Turn, locals func(*code.Thread)) {
	w := e.world
	w.inCycle++
	g := &given{
		Turn: t, herd: e.herds[t.Plan.Species.Number], number: int32(w.turns), clock: w.clock,
		pair: e.run.Turn(int(w.clock.Cycle), w.inCycle), restore: e.program.Keep(true), locals: locals, spot: w.worker.Meter.Spot,
	}
	g.key, w.open, w.turns, w.settled = g.pair.Key(), append(w.open, g), w.turns+1, false
	w.plan.Turns = append(w.plan.Turns, t.Plan.In(int(w.clock.Cycle)))
}

// Stop makes this cycle the last.
func (e *Engine) Stop() { e.world.stopped = true }

// OpOf returns the way in which contributions to a total are combined.
func OpOf(total *plan.Total) lp.Op {
	switch total.Combine {
	case "min", "and":
		return lp.Min
	case "max", "or":
		return lp.Max
	}
	return lp.Sum
}

// Drain returns what agents have added to a total since it was last drained. That is a meeting,
// unless no turn has been given since.
func (e *Engine) Drain(total int) lp.Answer {
	w := e.world
	if w.drained[total] == w.turns {
		return lp.Answer{}
	}
	w.drained[total] = w.turns
	return w.meet(func() lp.Partial {
		share := e.crew.added(total)
		e.totals[total] = lp.Partial{Op: share.Op}
		return share
	})
}
