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
	// TimeWarp never waits, and rolls back what a late event proves wrong.
	TimeWarp Sync = "timewarp"
	// BTB is Breathing Time Buckets, which sends an event only once it is certain.
	BTB Sync = "btb"
)

// Syncs returns all the rules.
func Syncs() []Sync { return []Sync{AOI, Lockstep, TimeWarp, BTB} }

// Optimistic reports whether a rule rolls back, and so needs each LP to be an
// lp.Reversible. Such rules keep the first partition and placement.
func (s Sync) Optimistic() bool { return s == TimeWarp || s == BTB }

// Links describes the simulated links between the coordinator and the LPs.
type Links struct {
	// A packet takes Delay, plus up to Jitter.
	Delay, Jitter time.Duration
	// Loss is the chance that a packet is lost, and sent again after Timeout.
	Loss    float64
	Timeout time.Duration
	// Handling is the processor time that a packet costs at each end.
	Handling time.Duration
	Seed     uint64
}

// Options configure a run.
type Options struct {
	Seed   int64 // the seed that the LPs were made with
	Cycles int
	Sync   Sync // AOI if empty
	// Fixed turns off load balancing and placement.
	Fixed bool
	// Seats says where each LP runs. Without it, all are on one PC and equally fast.
	Seats []Seat
	// Local, if set, is asked for a line to a local coordinator for the LPs of each PC, once they have
	// run init. If it gives none, the main coordinator grants to them. See [RunLocal].
	Local func(ctx context.Context, lps []int) (Line, error)
	// Simulate, if set, runs the LPs one at a time, and makes Stats.Stepping the time
	// that they would take over such links, each on a processor of its own.
	// Under AOI and Lockstep, a grant takes the Busy of its report.
	Simulate *Links
	// SimulateLocal gives each PC of a simulated run a local coordinator with a processor of its own. It returns
	// what a grant or a report with so many changes costs that. Simulate is then for the links between PCs.
	SimulateLocal func(changes int) time.Duration
	// Progress, if set, is called when stepping starts and whenever more cycles
	// are complete. The run waits for it.
	Progress func(Progress)
	// Stalled, if set, is called whenever no LP has reported for StallTime.
	Stalled   func(quiet time.Duration, byLP []Wait)
	StallTime time.Duration
	Watcher   Watcher
	// Saver, if set, takes checkpoints, and Resume is one to go on from.
	Saver  Saver
	Resume *Checkpoint
}

// Progress is a view of a run, good only during the call that receives it.
type Progress struct {
	Model     lp.Model
	LPs       int
	Partition lp.Partition
	Series    [][]lp.Value // the outputs of the complete cycles
	First     bool         // stepping is about to start
	Held      bool         // every tile stands where a Watcher holds it
	Stats     Stats        // so far
	// Census takes a census, and Clocks gives the cycle that each LP is in. Both cost time in
	// proportion to the tiles. Except in a Watcher's view, what local coordinators grant is as it
	// was soon after the census before.
	Census func() Census
	Clocks func() []int
}

// Run runs a simulation to its end. It does not close the LPs.
func Run(ctx context.Context, lps []lp.LP, o Options) (*Result, error) {
	if o.Sync != "" && !slices.Contains(Syncs(), o.Sync) {
		return nil, fmt.Errorf("unknown sync rule %q", o.Sync)
	}
	if (o.Saver != nil || o.Resume != nil || o.Watcher != nil) && (o.Sync.Optimistic() || o.Simulate != nil) {
		return nil, errors.New("a run that rolls back, or is simulated, has no checkpoints and no watcher")
	}
	var reversible []lp.Reversible
	for _, l := range lps {
		if r, ok := l.(lp.Reversible); ok {
			reversible = append(reversible, r)
		} else if o.Sync.Optimistic() {
			return nil, fmt.Errorf("%s needs LPs that can roll back", o.Sync)
		}
	}
	result, err := open(ctx, lps)
	if err == nil && o.Resume != nil {
		err = o.Resume.fits(result)
	}
	if err != nil {
		return nil, err
	}
	start, err := assign(ctx, lps, o.seating(len(lps)).split(result.Tiling), o)
	if err != nil {
		return nil, err
	}
	switch {
	case result.Model.Serial:
		err = result.stepSerially(ctx, lps[0], start.partition, o)
	case o.Sync.Optimistic():
		err = result.stepOptimistically(ctx, reversible, start.partition, o)
	default:
		err = result.stepSafely(ctx, lps, start, o)
	}
	if err != nil {
		return nil, err
	}
	states, err := onAll(ctx, lps, func(ctx context.Context, i int) (lp.State, error) { return lps[i].Collect(ctx) })
	if err != nil {
		return nil, err
	}
	if err := result.merge(states, start.population); err != nil {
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
	if m.Serial && len(lps) > 1 {
		return nil, fmt.Errorf("a serial model runs on one LP, and not on %d", len(lps))
	}
	result := &Result{Model: m, Tiling: cut(m, len(lps))}
	for _, other := range models {
		result.Engines = append(result.Engines, other.Engine)
	}
	if one, other, differ := mixedVersions(result.Engines); differ {
		return nil, fmt.Errorf("LP %d runs %s and LP %d runs %s; versions give different results, so use one",
			slices.Index(result.Engines, one), one, slices.Index(result.Engines, other), other)
	}
	for i, other := range models {
		if name, differ := firstDifference(m.Parameters, other.Parameters); differ {
			return nil, fmt.Errorf("LP 0 and LP %d disagree on the parameter %s", i, name)
		}
		if other.World != m.World || !reflect.DeepEqual(other.Species, m.Species) || !slices.Equal(other.Outputs, m.Outputs) {
			return nil, fmt.Errorf("LP 0 and LP %d have loaded different models", i)
		}
	}
	return result, nil
}

// mixedVersions looks for two versions of one kind of engine.
func mixedVersions(engines []string) (one, other string, differ bool) {
	first := map[string]string{}
	for _, engine := range engines {
		kind, _, _ := strings.Cut(engine, " ")
		if first[kind] = cmp.Or(first[kind], engine); first[kind] != engine {
			return first[kind], engine, true
		}
	}
	return "", "", false
}

var errInitDiffers = errors.New("the model's init gave each LP another world, so it depends on more than the model and the seed; " +
	"look for an operator whose result changes from run to run in GAMA itself, as those that cluster a graph do")

// A beginning is what init has made.
type beginning struct {
	partition  lp.Partition
	population int
	owners     map[lp.Address]int // of the agents that get messages
}

// assign runs init on every LP.
func assign(ctx context.Context, lps []lp.LP, partition lp.Partition, o Options) (beginning, error) {
	b := beginning{partition: partition, owners: map[lp.Address]int{}}
	starts, err := onAll(ctx, lps, func(ctx context.Context, i int) (lp.Start, error) {
		return lps[i].Assign(ctx, lp.Assignment{Partition: partition, Self: i, LPs: len(lps), Cycles: o.Cycles, Resumed: o.Resume != nil})
	})
	if err != nil {
		return b, err
	}
	fingerprint := ""
	for i, start := range starts {
		b.population += start.Population
		for _, agent := range start.Residents {
			b.owners[agent] = i
		}
		if fingerprint = cmp.Or(fingerprint, start.Fingerprint); start.Fingerprint != "" && start.Fingerprint != fingerprint {
			return b, errInitDiffers
		}
	}
	return b, nil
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
