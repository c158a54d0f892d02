// Package engine is the LP of a compiled model. It does natively what the staged model's
// library does on GAMA, so the two give one result and can share a run.
//
// The LP holds its part of the world once. The tiles of a step cannot affect each other, so
// several [Worker]s step them at once. They need no locks, because every list that a step changes
// belongs to a quarter of a tile, and no two tiles of one colour reach the same quarter.
package engine

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gamapar/gamapar/gamlext/internal/code"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/space"
	"github.com/gamapar/gamapar/gamlext/internal/stored"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
	"github.com/gamapar/gamapar/lp/post"
)

// A Program is a model's code, compiled for one Engine. It reports an error by panicking.
type Program interface {
	// Load makes the globals and the grids, and sets the worker's World.
	Load(*Worker) (parameters []lp.Named)
	// Init runs the model's init. Prepare then compiles the steps, with what init has fixed.
	Init(*Worker)
	Prepare(*Worker)
	// Fit readies another thread to run the steps.
	Fit(*code.Thread)
	// Cycle is the world's step, and gives the monitors. Finish follows the last.
	Cycle(*Worker) []lp.Value
	Finish(*Worker)
	Globals() []lp.Named

	// Keep saves what the world's step changes and agents read, and returns what puts it back.
	// With copied, later changes to a container do not show in what was saved.
	Keep(copied bool) (restore func())
	// Blank returns an agent whose attributes are to be imported.
	Blank(species int) *value.Agent
	// Gather puts copies, side by side in memory, in place of agents of a species that is Movable.
	// That is one to whose agents the model's code keeps no pointer between steps.
	Gather(agents []*value.Agent)
	Movable(species int) bool
	// Export and Import work on one attribute of an agent's record.
	Export(a *value.Agent, field int) lp.Value
	Import(a *value.Agent, field int, v lp.Value)
	// Members returns the agents of a species in a serial plan, for reading only.
	Members(species int) []*value.Agent
	// Store writes the agents and the globals of a serial plan. Reload puts them in place of what
	// Init has made, before Prepare.
	Store(*stored.Writer)
	Reload(*stored.Reader)
	// Explain makes an error of a panic in a worker.
	Explain(w *Worker, cause any) error
}

// Options say how an LP runs.
type Options struct {
	Threads int
	Print   func(line string) // may be nil
	// Dealt is for tests. The threads take tiles or steps by turns, however short, and do not meet
	// until all are done, so the race detector sees a clash whenever it could happen.
	Dealt bool
}

// An Engine is an lp.LP. Its work is done on the goroutine that calls Report, and its helpers.
type Engine struct {
	plan    *plan.Plan
	program Program
	options Options
	profile *Profile // or nil
	run     keyed.Pair
	grants  chan lp.Grant
	// halted ends the loops of a model that runs on after its run is over.
	halted   atomic.Bool
	warnings atomic.Int64
	// heights says that some agent has had a z.
	heights atomic.Bool

	space  *space.World
	bounds lp.World
	herds  []*herd // by species
	layout
	order
	alone bool // no other LP needs to hear of anything

	world  *world
	crew   *crew
	report lp.Report // of the grant under way
	totals []lp.Partial
	needs  []need // by species, while measuring

	clock *post.Local
	// shared guards what steps seldom need of the whole LP: its mail, its ids and its printing.
	shared sync.Mutex
	box    post.Box
}

// New returns an LP. link gives the program, which may keep the engine.
func New(p *plan.Plan, o Options, link func(*Engine) Program) *Engine {
	e := &Engine{plan: p, options: o, run: keyed.Run(p.Seed), grants: make(chan lp.Grant, lp.MaxGrants)}
	for _, s := range p.Species {
		e.herds = append(e.herds, newHerd(e, s))
	}
	for _, total := range p.Totals {
		e.totals = append(e.totals, lp.Partial{Op: OpOf(total)})
	}
	if p.Measure {
		e.needs, e.options.Threads = make([]need, len(p.Species)), 1
	}
	e.world = newWorld(e)
	e.program = link(e)
	return e
}

// Alone reports whether this is the run's only LP. It is known from Prepare on.
func (e *Engine) Alone() bool { return e.alone }

// Space returns the world, once it is loaded.
func (e *Engine) Space() *space.World { return e.space }

// Heed ends work that would outlast its run.
func (e *Engine) Heed() {
	if e.halted.Load() {
		panic(Abandoned{})
	}
}

// guard runs the model's code on a worker, until it is done or ctx ends.
func (e *Engine) guard(ctx context.Context, w *Worker, run func()) (err error) {
	defer context.AfterFunc(ctx, func() { e.halted.Store(true) })()
	defer w.Meter.shift(Spot{}, true)()
	defer func() {
		if cause := recover(); ctx.Err() != nil {
			err = context.Cause(ctx)
		} else if cause != nil {
			err = e.explain(w, cause)
		}
	}()
	run()
	return nil
}

// An explained error has come from another worker, or is none of the model's.
type explained struct{ error }

func (e *Engine) explain(w *Worker, cause any) error {
	switch cause := cause.(type) {
	case explained:
		return cause.error
	case *lp.ReachError, *lp.LookaheadError, *lp.ParameterError:
		return cause.(error)
	}
	return e.program.Explain(w, cause)
}

func (e *Engine) species() (all []lp.Species) {
	for _, s := range e.plan.Species {
		if !s.Source.IsMail() {
			all = append(all, s.Info)
		}
	}
	return all
}

// Open implements lp.LP.
func (e *Engine) Open(ctx context.Context) (m lp.Model, err error) {
	w := e.world.worker
	err = e.guard(ctx, w, func() {
		w.Rand.Seed(e.run.Turn(-2, 0).Key())
		m.Parameters = e.program.Load(w)
		m.Plane = w.Plane.Export()
		e.space, e.bounds = w.World, lp.World{Width: w.World.Width, Height: w.World.Height, Torus: w.World.Torus}
	})
	m.Engine, m.World, m.Species = "native", e.bounds, e.species()
	for _, monitor := range e.plan.Model.Monitors {
		m.Outputs = append(m.Outputs, monitor.Name)
	}
	return m, err
}

// Assign implements lp.LP.
func (e *Engine) Assign(ctx context.Context, a lp.Assignment) (start lp.Start, err error) {
	e.self, e.alone, e.clock = a.Self, a.LPs == 1, post.NewLocal(e.species(), a)
	e.adopt(a.Partition)
	w := e.world.worker
	e.world.lead = a.Self == 0 && !a.Resumed
	err = e.guard(ctx, w, func() {
		w.Rand.Seed(e.run.Turn(-1, 0).Key())
		e.program.Init(w)
		e.space.Settle()
		for _, h := range e.herds {
			h.takeOver(e.space.Populations[h.Number])
			h.own(func(a *value.Agent) {
				if start.Population++; h.Info.Receives {
					start.Residents = append(start.Residents, address(a))
				}
			})
		}
		e.program.Prepare(w)
		e.crew = newCrew(e)
		e.world.begin(a.Cycles)
	})
	return start, err
}

// Grant implements lp.LP.
func (e *Engine) Grant(_ context.Context, g lp.Grant) error {
	select {
	case e.grants <- g:
		return nil
	default:
		return errors.New("too many grants are waiting for their reports")
	}
}

// patience is how long a thread polls for work before it sleeps. Waking it can take longer
// than a grant does.
const patience = 300 * time.Microsecond

// Report implements lp.LP.
func (e *Engine) Report(ctx context.Context) (lp.Report, error) {
	return e.serve(ctx, func(g lp.Grant) {
		e.execute(g)
		e.clock.Update(g, &e.report)
	})
}

// serve waits for a grant, and returns the report that execute fills in.
func (e *Engine) serve(ctx context.Context, execute func(lp.Grant)) (lp.Report, error) {
	if len(e.grants) == 0 {
		for start := time.Now(); len(e.grants) == 0 && time.Since(start) < patience; {
			runtime.Gosched()
		}
	}
	select {
	case g := <-e.grants:
		start := time.Now()
		e.report = lp.Report{}
		err := e.guard(ctx, e.world.worker, func() { execute(g) })
		e.report.Busy = time.Since(start)
		return e.report, err
	case <-ctx.Done():
		return lp.Report{}, context.Cause(ctx)
	}
}

func (e *Engine) execute(g lp.Grant) {
	for i := range g.Changes {
		e.herds[g.Changes[i].Species].apply(&g.Changes[i])
	}
	e.box.Expire(g.Expired)
	for _, m := range g.Mail {
		e.box.Add(m)
	}
	if g.Handover != nil {
		e.handOver(g.Handover.Partition)
	}
	if len(g.Steps) > 0 {
		start := time.Now()
		for steps := g.Steps; len(steps) > 0; {
			turn := e.world.enter(steps[0].Turn)
			if n := e.wholeTurn(steps); n > 0 && turn.Private && turn.herd.IsGrid() && !g.Weigh {
				e.crew.sweep(turn)
				steps = steps[n:]
			} else {
				e.crew.step(turn, steps[0].Tiles, g.Weigh)
				steps = steps[1:]
			}
			if g.UntilDeparture && e.departed() {
				e.report.Unrun = len(steps)
				break
			}
		}
		e.report.Stepping = time.Since(start)
		e.crew.flush()
	}
	e.world.follow(g, &e.report)
	if g.Peek != nil {
		e.report.Sample = e.peek(*g.Peek)
	}
	if g.Survey {
		e.report.Survey = e.survey()
	}
}

// wholeTurn returns how many of the first steps make up a turn of the whole world, or else 0.
func (e *Engine) wholeTurn(steps []lp.Step) int {
	left := e.partition.Tiles()
	for i := 0; e.alone && i < len(steps) && steps[i].Turn == steps[0].Turn; i++ {
		if left -= len(steps[i].Tiles); left == 0 {
			return i + 1
		}
	}
	return 0
}

// Close implements lp.LP.
func (e *Engine) Close() error {
	e.halted.Store(true)
	if e.crew != nil {
		e.crew.dismiss()
	}
	e.world.abandon()
	return nil
}

func address(a *value.Agent) lp.Address { return lp.Address{Species: a.Kind.Number, ID: a.ID} }

func place(a *value.Agent) lp.Point { return lp.Point{X: a.At.X, Y: a.At.Y} }
