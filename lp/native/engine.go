package native

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
	"github.com/gamapar/gamapar/lp/post"
)

// New returns an LP that runs m in this process. Its work is done on the
// goroutine that calls Report. It is an lp.Reversible.
func New(m *Model, seed int64) lp.LP {
	return &engine{model: m, run: keyed.Run(seed), grants: make(chan lp.Grant, lp.MaxGrants)}
}

// patience is how long Report polls for a grant before it sleeps.
const patience = 300 * time.Microsecond

type engine struct {
	model  *Model
	run    keyed.Pair
	grants chan lp.Grant

	self      int
	partition lp.Partition
	holding   *lp.Holding
	own       []lp.Tile
	world     *World
	report    lp.Report // of the grant under way
	// call is the context of the Assign or the Report under way, or nil.
	call context.Context

	homes []lp.Point // a position on each LP, for placeless agents
	box   post.Box
	clock *post.Local
	inbox []lp.Message // reused by each step
	history
}

func (e *engine) Open(context.Context) (lp.Model, error) {
	m := lp.Model{Engine: "native", World: e.model.World, Outputs: e.model.Outputs, Parameters: byName(e.model.Parameters)}
	m.Species, m.Tuning, m.Placement = e.species(), byName(e.model.Tuning), e.model.Placement
	return m, nil
}

func (e *engine) species() (all []lp.Species) {
	for _, species := range e.model.species {
		all = append(all, species.describe())
	}
	return all
}

func (e *engine) owns(tile lp.Tile) bool { return e.partition.Owner[tile] == e.self }

func (e *engine) adopt(p lp.Partition) {
	e.partition, e.holding, e.own = p, p.Holding(), p.TilesOf(e.self)
}

func (e *engine) Assign(ctx context.Context, a lp.Assignment) (start lp.Start, err error) {
	e.call = ctx
	defer func() { e.call = nil }()
	defer catch(&err, func() string { return "init" })
	e.self, e.clock = a.Self, post.NewLocal(e.species(), a)
	e.adopt(a.Partition)
	for i := range a.LPs {
		if tile := slices.Index(a.Partition.Owner, i); tile >= 0 {
			e.homes = append(e.homes, a.Partition.Centre(lp.Tile(tile)))
		}
	}
	for _, species := range e.model.species {
		species.attach(e)
	}
	s := Step{engine: e, turn: -1}
	s.Rand.Seed(e.run.Turn(-1, 0).Key())
	e.model.Init(&s)
	e.world = newWorld(e.model, e.run, a.Cycles)
	for _, species := range e.model.species {
		start.Population += species.size()
		start.Residents = species.residents(start.Residents)
	}
	return start, nil
}

func (e *engine) Grant(_ context.Context, g lp.Grant) error {
	select {
	case e.grants <- g:
		return nil
	default:
		return errors.New("too many grants are waiting for their reports")
	}
}

func (e *engine) Report(ctx context.Context) (lp.Report, error) {
	// Waking a sleeping thread can take longer than a grant does.
	for start := time.Now(); len(e.grants) == 0 && time.Since(start) < patience; {
		runtime.Gosched()
	}
	select {
	case g := <-e.grants:
		start := time.Now()
		e.report, e.call = lp.Report{}, ctx
		err := e.execute(g)
		if e.call = nil; err == nil {
			e.clock.Update(g, &e.report)
		}
		e.report.Busy = time.Since(start)
		return e.report, err
	case <-ctx.Done():
		return lp.Report{}, context.Cause(ctx)
	}
}

func (e *engine) execute(g lp.Grant) (err error) {
	w, s := e.world, &Step{engine: e}
	defer catch(&err, func() string {
		if s.actor == nil {
			return "the world's step"
		}
		return fmt.Sprintf("the step of %s %d in cycle %d", s.species.Name, s.actor.id, s.cycle)
	})
	for _, c := range g.Changes {
		if err := e.model.species[c.Species].apply(c); err != nil {
			return err
		}
	}
	e.box.Expire(g.Expired)
	for _, m := range g.Mail {
		e.keep(m)
	}
	if g.Handover != nil {
		e.handOver(g.Handover.Partition)
	}
	for _, move := range g.Moves {
		e.model.species[move.Agent.Species].move(move)
	}
	start := time.Now()
	for i, step := range g.Steps {
		if e.step(s, step, g.Weigh); g.UntilDeparture && slices.ContainsFunc(e.model.species, population.departed) {
			e.report.Unrun = len(g.Steps) - 1 - i
			break
		}
	}
	e.report.Stepping = time.Since(start)
	s.actor = nil
	for _, species := range e.model.species {
		e.report.Changes = species.flush(e.report.Changes)
	}

	w.open = w.open[max(0, g.Finished-w.firstOpen()):]
	w.settled = w.settled || g.Gather
	if g.Answer != nil {
		w.answer = *g.Answer
	}
	if g.Plan > 0 {
		e.report.Plan = w.extend(g.Plan)
	}
	if e.report.Partial = w.gather(); g.Peek != nil {
		e.report.Sample = e.peek(*g.Peek)
	}
	if g.Survey {
		e.report.Survey = e.survey()
	}
	return nil
}

// loadUnit is about what it takes to visit an empty tile.
const loadUnit = 16 * time.Nanosecond

func (e *engine) step(s *Step, step lp.Step, weigh bool) {
	t := e.world.open[step.Turn-e.world.firstOpen()]
	s.turn, s.cycle, s.pair, s.turnKey = step.Turn, t.cycle, t.pair, t.pair.Key()
	var loads []int32
	if before := len(e.report.Loads); weigh {
		e.report.Loads = append(e.report.Loads, make([]int32, len(step.Tiles))...)
		loads = e.report.Loads[before:]
	}
	t.run(s, step.Tiles, loads)
}

// A stopwatch times tiles, one after another, with one look at the clock for each.
type stopwatch struct {
	began time.Time
	last  time.Duration
}

func (w *stopwatch) start() {
	if w.began.IsZero() {
		w.began = time.Now()
	}
}

func (w *stopwatch) lap() int32 {
	before := w.last
	w.last = time.Since(w.began)
	return int32(min((w.last-before)/loadUnit, math.MaxInt32))
}

// A halt unwinds the model's code once its run has been given up.
type halt struct{ cause error }

func (e *engine) heed() {
	if e.call != nil && e.call.Err() != nil {
		panic(halt{context.Cause(e.call)})
	}
}

// catch turns a panic in a model into an error.
func catch(err *error, where func() string) {
	switch r := recover().(type) {
	case nil:
	case halt:
		*err = r.cause
	case *lp.ReachError:
		*err = r
	case *lp.LookaheadError:
		*err = r
	default:
		*err = fmt.Errorf("error in %s: %v", where(), r)
	}
}

func (e *engine) Collect(context.Context) (state lp.State, err error) {
	defer catch(&err, func() string { return "the model's globals" })
	for _, species := range e.model.species {
		first := len(state.Agents)
		state.Agents = species.records(state.Agents)
		for i := first; i < len(state.Agents) && species.describe().Placeless; i++ {
			state.Agents[i].At = lp.Point{}
		}
	}
	if e.model.Globals != nil {
		state.Globals = byName(e.model.Globals())
	}
	return state, nil
}

func (e *engine) Close() error {
	if e.world != nil {
		e.world.cancel()
	}
	return nil
}

func byName(values []lp.Named) []lp.Named {
	return slices.SortedFunc(slices.Values(values), func(a, b lp.Named) int { return cmp.Compare(a.Name, b.Name) })
}
