package job

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/thrift"
	"github.com/gamapar/gamapar/lp"
)

// A Run is one run of a job.
type Run struct {
	LPs int
	// Thrifty lets GAMA LPs on this machine be as many as pay, whatever LPs says. The number changes during
	// the run only if it is not Fixed, and while Unchanged, if set, finds the model's files as they were.
	Thrifty   bool
	Unchanged func() error

	Sync coordinator.Sync
	// These are as in coordinator.Options.
	Fixed         bool
	Seats         []coordinator.Seat // hosts have their own
	Simulate      *coordinator.Links
	SimulateLocal func(changes int) time.Duration
	Progress      func(coordinator.Progress)
	Stalled       func(time.Duration, []coordinator.Wait)
	Watcher       coordinator.Watcher
	Saver         coordinator.Saver
	Resume        *coordinator.Checkpoint

	// Widened, if set, gets the job with each wider reach that gamapar chooses, before the run starts again.
	Widened func(*Job) error
	// Stopped, if set, is called whenever the LPs have stopped stepping, though they may yet start again.
	Stopped func()
	// Profile, if set, is filled by sampling the LPs.
	Profile *Profile
	// Wrap, if set, may put something around each LP.
	Wrap func(i int, l lp.LP) lp.LP

	choosing bool         // the reach is the first that gamapar has chosen
	describe bool         // check the model's types with GAMA
	print    func(string) // gets what the model writes
	// through, if set, takes the place of coordinate.
	through func(context.Context, []lp.LP, coordinator.Options) (*coordinator.Result, error)
}

// unseen returns the run with nothing of it shown or kept.
func (r Run) unseen() Run {
	r.print, r.Progress, r.Saver, r.Watcher = nil, nil, nil, nil
	return r
}

// retraceWithin is how early an agent's error must come for the run to be repeated
// with tracing, to find its line.
const retraceWithin = 20 * time.Second

// stallTime is how long a run may make no progress before it says why.
const stallTime = 30 * time.Second

// Run runs a job to its end.
func (f *Fleet) Run(ctx context.Context, j *Job, r Run) (*coordinator.Result, error) {
	if err := j.CheckValues(); err != nil {
		return nil, err
	}
	if f.OnNodes() {
		if result, err := f.onNodes(ctx, j, r); f.OnNodes() {
			return result, err
		} else if r.Thrifty {
			r.LPs = f.DefaultLPs()
		}
	}
	result, err := f.onEngine(ctx, j, r)
	if f.leaveNative(err, j, r) {
		return f.onEngine(ctx, j, r)
	}
	return result, err
}

func (f *Fleet) onEngine(ctx context.Context, j *Job, r Run) (*coordinator.Result, error) {
	switch r.print = f.Print; {
	case f.Engine == Plain:
		return f.RunWhole(ctx, j, r)
	case j.Chosen:
		result, err := f.search(ctx, j, r)
		if f.fallBack(err, r) {
			return f.RunWhole(ctx, j, r)
		}
		return result, err
	case r.Sync.Optimistic():
		j = j.WithCycles(j.Cycles)
		j.Form = Twin // a compiled model cannot roll back
	}
	if j.AsWritten != nil {
		return f.inherit(ctx, j, r)
	}
	return f.attempt(ctx, j, r)
}

// inherit runs a job that takes part of a species' reach from a built-in scenario. The reach is part of the
// result, and a scenario keeps its result. So where the agents need no more than the file gives, that is all they have.
func (f *Fleet) inherit(ctx context.Context, j *Job, r Run) (*coordinator.Result, error) {
	written, whole := j.WithCycles(j.Cycles), j.WithCycles(j.Cycles)
	written.Species, whole.AsWritten = j.AsWritten, nil
	result, err := f.attempt(ctx, written, r)
	if _, exceeded := errors.AsType[*lp.ReachError](err); !exceeded {
		return result, err
	}
	if r.Resume = nil; r.Widened != nil {
		if err := r.Widened(whole); err != nil {
			return nil, err
		}
	}
	f.Log.Debug("starting again, with the built-in scenario's reach for what the file leaves out")
	return f.attempt(ctx, whole, r)
}

// attempt runs a job with the reach that it has.
func (f *Fleet) attempt(ctx context.Context, j *Job, r Run) (*coordinator.Result, error) {
	var stepping time.Time
	progress := r.Progress
	r.Progress = func(p coordinator.Progress) {
		if stepping.IsZero() {
			stepping = time.Now()
		}
		if progress != nil {
			progress(p)
		}
	}
	result, err := f.run(ctx, j, r, false)
	if err = plainly(err); r.Stopped != nil {
		r.Stopped()
	}
	if err == nil && f.takesOver {
		result.Model.Plane = f.opening.result.Model.Plane
	}
	if failure, ok := errors.AsType[*gamlext.ModelError](err); ok && failure.File == "" && f.Engine != Native && time.Since(stepping) < retraceWithin {
		_, traced := f.run(ctx, j, r.unseen(), true)
		if again, ok := errors.AsType[*gamlext.ModelError](traced); ok && again.Err.Error() == failure.Err.Error() {
			err = traced
		}
	}
	return result, j.classify(err)
}

func (f *Fleet) run(ctx context.Context, j *Job, r Run, trace bool) (*coordinator.Result, error) {
	if f.choosesLPs(j, r) {
		return f.thriftily(ctx, j, r, trace, &thrift.Rule{Cycles: j.Cycles}, f.allowance())
	}
	f.Choice = Choice{}
	return f.part(ctx, j, r, trace)
}

// part runs a job on one set of LPs.
func (f *Fleet) part(ctx context.Context, j *Job, r Run, trace bool) (*coordinator.Result, error) {
	lps, err := f.lps(ctx, j, r, trace)
	if err != nil {
		closeAll(lps)
		return nil, err
	}
	if f.Engine == GAMA && f.Sharers == 0 && len(f.Hosts) == 0 {
		// The cores are for GAMA. Spare threads here would only spin, looking for work.
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(min(runtime.GOMAXPROCS(0), 1+len(lps)/8)))
	}
	if r.Profile != nil && f.Engine != GAMA {
		defer r.Profile.sample(lps)()
	}
	local := r.locals(lps)
	var others []string // the engines that the LPs must agree with
	if r.Resume != nil {
		others = r.Resume.Engines
	}
	if f.Engine == Mixed && len(lps) > 1 {
		others = append([]string{Native}, others...)
	}
	for i := 0; i < len(lps) && j.isFile() && others != nil; i++ {
		lps[i] = agreeing{lps[i], j, others}
	}
	if r.choosing {
		lps[0] = untiled{lps[0], j}
	}
	for i := 0; i < len(lps) && r.Wrap != nil; i++ {
		lps[i] = r.Wrap(i, lps[i])
	}
	seats := r.Seats
	if len(f.sessions) > 0 {
		seats = f.seats(len(lps))
	}
	if r.through == nil {
		r.through = coordinate
	}
	return r.through(ctx, lps, coordinator.Options{
		Seed: j.Seed, Cycles: j.Cycles, Sync: r.Sync, Fixed: r.Fixed, Seats: seats, Simulate: r.Simulate, Progress: r.Progress,
		Stalled: r.Stalled, StallTime: stallTime, Watcher: r.Watcher, Saver: r.Saver, Resume: r.Resume,
		Local: local, SimulateLocal: r.SimulateLocal,
	})
}

// classify drops the number of the LP from the errors that are the model's, and
// marks those that come from bad input.
func (j *Job) classify(err error) error {
	if e, ok := errors.AsType[*InputError](err); ok {
		return e
	}
	if errors.Is(err, coordinator.ErrMismatch) {
		return BadInput(err)
	}
	if e, ok := errors.AsType[*bridge.CompileError](err); ok {
		return BadInput(e)
	}
	if e, ok := errors.AsType[*gamlext.RefusalError](err); ok {
		return BadInput(e)
	}
	if e, ok := errors.AsType[*lp.ParameterError](err); ok {
		return BadInput(j.Locate(e))
	}
	if e, ok := errors.AsType[*gamlext.ModelError](err); ok {
		return e
	}
	if e, ok := errors.AsType[*lp.ReachError](err); ok {
		return e
	}
	if e, ok := errors.AsType[*lp.LookaheadError](err); ok {
		return e
	}
	return err
}
