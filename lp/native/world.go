package native

import (
	"iter"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// World is what a model's Cycle function works with. That function runs as a
// coroutine, which is suspended at each meeting.
type World struct {
	Cycle int
	Rand  keyed.Rand

	model   *Model
	run     keyed.Pair
	stopped bool

	turns   int    // planned since the start of the run
	inCycle int    // planned in this cycle
	open    []turn // the last of the planned turns, which may still be granted
	plan    lp.Plan

	resume func() (lp.Next, bool)
	cancel func()
	yield  func(lp.Next) bool

	settled bool              // every planned turn has run on every LP
	share   func() lp.Partial // of the meeting under way
	answer  lp.Answer
}

type turn struct {
	cycle int
	pair  keyed.Pair
	// run steps the agents of some tiles, and fills in their loads unless that is nil.
	run func(s *Step, tiles []lp.Tile, loads []int32)
}

// abandoned unwinds a suspended world when its LP closes.
type abandoned struct{}

// Stop makes this cycle the last.
func (w *World) Stop() { w.stopped = true }

func newWorld(m *Model, run keyed.Pair, cycles int) *World {
	w := &World{model: m, run: run, settled: true}
	w.resume, w.cancel = iter.Pull(func(yield func(lp.Next) bool) {
		defer func() {
			if r := recover(); r != nil && r != (abandoned{}) {
				panic(r)
			}
		}()
		w.yield = yield
		w.live(cycles)
	})
	return w
}

func (w *World) live(cycles int) {
	for ; w.Cycle < cycles && !w.stopped; w.Cycle++ {
		if w.Cycle > 0 {
			w.suspend(lp.More)
		}
		w.inCycle = 0
		w.Rand.Seed(w.run.Turn(w.Cycle, 0).Key())
		w.model.Cycle(w)
		var row []lp.Value
		if w.model.Row != nil {
			row = w.model.Row()
		}
		w.plan.Rows = append(w.plan.Rows, row)
	}
	for _, total := range w.model.totals {
		total.Read(w)
	}
	w.suspend(lp.End)
}

func (w *World) suspend(next lp.Next) {
	if !w.yield(next) {
		panic(abandoned{})
	}
}

// extend plans up to the given number of cycles.
func (w *World) extend(cycles int) *lp.Plan {
	for {
		w.plan.Next, _ = w.resume()
		if w.plan.Next != lp.More || len(w.plan.Rows) >= cycles {
			plan := w.plan
			w.plan = lp.Plan{}
			return &plan
		}
	}
}

func (w *World) give(species lp.Species, conduct lp.Conduct, run func(*Step, []lp.Tile, []int32)) {
	w.turns++
	w.inCycle++
	w.settled = false
	w.open = append(w.open, turn{w.Cycle, w.run.Turn(w.Cycle, w.inCycle), run})
	w.plan.Turns = append(w.plan.Turns, lp.Turn{Cycle: w.Cycle, Reach: species.Reach(), Lookahead: species.Lookahead, Conduct: conduct})
}

func (w *World) meet(share func() lp.Partial) lp.Answer {
	w.share = share
	w.suspend(lp.Meeting)
	w.share = nil // a replay answers without asking for it
	return w.answer
}

// gather returns this LP's share of the meeting, once, as soon as it is known.
func (w *World) gather() *lp.Partial {
	if w.share == nil || !w.settled {
		return nil
	}
	share := w.share()
	w.share = nil
	return &share
}

func (w *World) firstOpen() int { return w.turns - len(w.open) }
