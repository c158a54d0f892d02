package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/gamapar/gamapar/lp"
)

// Sync is a rule for granting time. Every rule gives the same result.
type Sync string

// The rules.
const (
	// AOI grants a tile as soon as it is safe, so interiors run ahead.
	AOI Sync = "aoi"
	// Lockstep waits for every LP after each colour of each turn.
	Lockstep Sync = "lockstep"
)

// Options configure a run.
type Options struct {
	Seed   int64 // the seed that the LPs were made with
	Cycles int
	Sync   Sync // AOI if empty
	// Progress, if set, is called when stepping starts and whenever more cycles
	// are complete. The run waits for it.
	Progress func(Progress)
}

// Progress is a view of a run, good only during the call that receives it.
type Progress struct {
	Model     lp.Model
	LPs       int
	Partition lp.Partition
	Series    [][]lp.Value // the outputs of the complete cycles
	// Census takes a census. It costs time in proportion to the tiles.
	Census func() Census
}

// Run runs a simulation to its end. It does not close the LPs.
func Run(ctx context.Context, lps []lp.LP, o Options) (*Result, error) {
	if o.Sync != "" && o.Sync != AOI && o.Sync != Lockstep {
		return nil, fmt.Errorf("unknown sync rule %q", o.Sync)
	}
	result, err := open(ctx, lps)
	if err != nil {
		return nil, err
	}
	partition := split(result.Tiling, len(lps))
	initial, err := assign(ctx, lps, partition, o.Cycles)
	if err != nil {
		return nil, err
	}

	c := newCore(result.Model, partition, len(lps), o)
	shown := -1
	start := time.Now()
	err = drive(ctx, c, lps, func() {
		if cycles := c.cycles(); cycles > shown && o.Progress != nil {
			shown = cycles
			o.Progress(Progress{result.Model, len(lps), partition, c.planner.rows[:cycles], c.census})
		}
	})
	if err != nil {
		return nil, err
	}
	result.Series, result.Stats = c.planner.rows, c.stats
	result.Stats.Stepping, result.Stats.Meetings = time.Since(start), c.planner.meetings

	states, err := onAll(ctx, lps, func(ctx context.Context, i int) (lp.State, error) { return lps[i].Collect(ctx) })
	if err != nil {
		return nil, err
	}
	if err := result.merge(states, initial); err != nil {
		return nil, err
	}
	return result, nil
}

// open opens every LP and checks that all have loaded the same model.
func open(ctx context.Context, lps []lp.LP) (*Result, error) {
	if len(lps) == 0 {
		return nil, errors.New("a run needs at least one LP")
	}
	models, err := onAll(ctx, lps, func(ctx context.Context, i int) (lp.Model, error) { return lps[i].Open(ctx) })
	if err != nil {
		return nil, err
	}
	m := models[0]
	if area := m.World.Width * m.World.Height; min(m.World.Width, m.World.Height) <= 0 || math.IsInf(area, 0) || math.IsNaN(area) {
		return nil, fmt.Errorf("the world is %v by %v; both sides must be positive and finite", m.World.Width, m.World.Height)
	}
	result := &Result{Model: m, Tiling: cut(m)}
	for i, other := range models {
		result.Engines = append(result.Engines, other.Engine)
		kind, _, _ := strings.Cut(other.Engine, " ")
		if j := slices.IndexFunc(result.Engines, func(e string) bool { return strings.HasPrefix(e, kind+" ") && e != other.Engine }); j >= 0 {
			return nil, fmt.Errorf("LP %d runs %s and LP %d runs %s; versions give different results, so use one", j, result.Engines[j], i, other.Engine)
		}
		if name, differ := firstDifference(m.Parameters, other.Parameters); differ {
			return nil, fmt.Errorf("LP 0 and LP %d disagree on the parameter %s", i, name)
		}
		if other.World != m.World || !reflect.DeepEqual(other.Species, m.Species) || !slices.Equal(other.Outputs, m.Outputs) {
			return nil, fmt.Errorf("LP 0 and LP %d have loaded different models", i)
		}
	}
	return result, nil
}

var errInitDiffers = errors.New("the model's init gave each LP another world, so it depends on more than the model and the seed; " +
	"look for an operator whose result changes from run to run in GAMA itself, as those that cluster a graph do")

// assign runs init on every LP, and returns the number of agents that it made.
func assign(ctx context.Context, lps []lp.LP, partition lp.Partition, cycles int) (population int, err error) {
	starts, err := onAll(ctx, lps, func(ctx context.Context, i int) (lp.Start, error) {
		return lps[i].Assign(ctx, lp.Assignment{Partition: partition, Self: i, LPs: len(lps), Cycles: cycles})
	})
	if err != nil {
		return 0, err
	}
	fingerprint := ""
	for _, start := range starts {
		population += start.Population
		if fingerprint = cmp.Or(fingerprint, start.Fingerprint); start.Fingerprint != "" && start.Fingerprint != fingerprint {
			return 0, errInitDiffers
		}
	}
	return population, nil
}

// onAll calls f for every LP at once, and returns the first error.
func onAll[T any](ctx context.Context, lps []lp.LP, f func(context.Context, int) (T, error)) ([]T, error) {
	results := make([]T, len(lps))
	group, ctx := errgroup.WithContext(ctx)
	for i := range lps {
		group.Go(func() (err error) {
			results[i], err = f(ctx, i)
			return blame(i, err)
		})
	}
	return results, group.Wait()
}

func blame(i int, err error) error {
	if err != nil {
		return fmt.Errorf("LP %d: %w", i, err)
	}
	return nil
}

// drive passes grants and reports between the core and the LPs until the end.
// Each LP's goroutine runs the core itself, which saves two hand-offs a grant.
func drive(ctx context.Context, c *core, lps []lp.LP, progress func()) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	errOver := errors.New("over")
	dispatch := func() error {
		progress()
		for _, a := range c.grants() {
			if err := lps[a.to].Grant(ctx, a.grant); err != nil {
				return blame(a.to, err)
			}
		}
		switch {
		case c.over():
			return errOver
		case c.idle():
			return fmt.Errorf("no LP can go on in cycle %d; this is a fault in gamapar", c.cycles())
		}
		return nil
	}
	if err := dispatch(); err != nil {
		return err
	}

	var mutex sync.Mutex
	receive := func(i int) error {
		report, err := lps[i].Report(ctx)
		if err != nil {
			return blame(i, err)
		}
		mutex.Lock()
		defer mutex.Unlock()
		if err := c.report(i, report); err != nil {
			return blame(i, err)
		}
		return dispatch()
	}
	var readers sync.WaitGroup
	for i := range lps {
		readers.Go(func() {
			for ctx.Err() == nil {
				if err := receive(i); err != nil {
					stop(err)
				}
			}
		})
	}
	readers.Wait()
	if err := context.Cause(ctx); !errors.Is(err, errOver) {
		return err
	}
	return nil
}
