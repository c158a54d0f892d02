package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"go.uber.org/zap"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

// A Lab repeats experiments.
type Lab struct {
	Rounds int
	GAMA   string // its folder, or "" to look for one
	Log    *zap.Logger

	// cycles, if set, cuts every run short.
	cycles int
	// The first error ends all later runs, so experiments need not check each.
	err     error
	digests map[string]string
}

var experiments = map[string]func(*Lab, context.Context) []*figure{
	"sync": (*Lab).sync, "lps": (*Lab).lps, "time": (*Lab).timeManagement, "pabs": (*Lab).pabs,
	"placement": (*Lab).placement, "balance": (*Lab).balance, "delay": (*Lab).delay, "declarations": (*Lab).declarations, "waiting": (*Lab).waiting,

	"blueberry": blueberry.experiment, "foragers": foraging.experiment, "boids": boids.experiment, "prey": prey.experiment, "life": life.experiment, "roads": commuters.experiment,

	"crowds": (*Lab).crowds, "threads": (*Lab).threads, "growth": (*Lab).growth, "cores": (*Lab).cores, "flocking": (*Lab).flocking,
	"scale": (*Lab).scale, "hectare": (*Lab).hectare, "coordinator": (*Lab).coordination, "predict": (*Lab).predict, "sleepers": (*Lab).sleepers, "watching": (*Lab).watching,
}

// groups are names for several experiments.
var groups = map[string][]string{
	"papers": {"sync", "lps", "time", "pabs", "placement", "balance", "delay", "declarations", "waiting"},
	"gama":   {"blueberry", "foragers", "boids", "prey", "life", "roads"},
	"speed":  {"crowds", "gama", "threads", "growth", "cores", "flocking", "scale", "hectare", "coordinator", "watching", "predict", "sleepers"},
}

// Experiments returns their names.
func Experiments() []string { return slices.Sorted(maps.Keys(experiments)) }

// expand gives each experiment once, however many of the names include it.
func expand(asked []string) (names []string, err error) {
	for _, name := range asked {
		members := []string{name}
		switch {
		case name == "all":
			members = Experiments()
		case groups[name] != nil:
			members, err = expand(groups[name])
		case experiments[name] == nil:
			err = &lp.UnknownNameError{Kind: "experiment", Name: name, Known: slices.Concat(Experiments(), []string{"all"}, slices.Sorted(maps.Keys(groups)))}
		}
		if err != nil {
			return nil, err
		}
		for _, member := range members {
			if !slices.Contains(names, member) {
				names = append(names, member)
			}
		}
	}
	return names, nil
}

// Run prints the tables of some experiments, and saves them with their plots in a folder
// that must be new or empty.
func (l *Lab) Run(ctx context.Context, names []string, w io.Writer, dir string) error {
	names, err := expand(names)
	if err != nil {
		return job.BadInput(err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return job.BadInput(fmt.Errorf("%s is not empty; name another folder with --out", dir))
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return job.BadInput(err)
	}
	l.digests = map[string]string{}
	for _, name := range names {
		l.Log.Info("experiment " + name)
		figures := experiments[name](l, ctx)
		for i := 0; i < len(figures) && l.err == nil; i++ {
			l.err = cmp.Or(figures[i].print(w), figures[i].save(dir))
		}
		if l.err != nil {
			return fmt.Errorf("experiment %s: %w", name, l.err)
		}
	}
	_, err = fmt.Fprintf(w, "\nThe tables and plots are in %s\n", dir)
	return err
}

// A trial is one run of a built-in scenario, or of one in a folder.
type trial struct {
	scenario, folder, settings string
	// tuning has more settings, which must not change the digest.
	tuning string
	cycles int
	seed   int64  // 1 if 0
	gama   string // the folder of the GAMA to run on, if any
	// compiled runs a built-in model's GAML, and not its twin in Go.
	compiled bool
	threads  int // of each native LP; 1 if 0
	job.Run
}

// run fails if the digest is not that of every other run of the same model and seed.
// After a failure it returns an empty result.
func (l *Lab) run(ctx context.Context, t trial) *coordinator.Result {
	result := &coordinator.Result{}
	if l.err != nil {
		return result
	}
	runtime.GC() // so that no run pays for the one before
	got, err := t.do(ctx, cmp.Or(l.cycles, t.cycles))
	if l.err = err; err != nil {
		return result
	}
	key := fmt.Sprintf("%s %s with seed %d for %d cycles", t.scenario, t.settings, t.seed, t.cycles)
	if digest := got.Digest(); cmp.Or(l.digests[key], digest) != digest {
		l.err = fmt.Errorf("%s gave two digests", key)
	} else {
		l.digests[key] = digest
	}
	return got
}

func (t trial) do(ctx context.Context, cycles int) (*coordinator.Result, error) {
	j, err := job.With(filepath.Join(t.folder, t.scenario), t.settings+" "+t.tuning)
	if err != nil {
		return nil, err
	}
	j.Cycles, j.Seed = cmp.Or(cycles, j.Cycles), cmp.Or(t.seed, 1)
	settings := job.Settings{Engine: job.Native, Tuning: job.Tuning{Silence: bridge.DefaultSilence, Threads: max(1, t.threads)}, Log: zap.NewNop()}
	if !t.compiled {
		j.Form = job.Twin
	}
	if t.gama != "" {
		settings.Engine, settings.GAMA = job.GAMA, []string{t.gama}
	}
	fleet, err := job.NewFleet(j, settings)
	if err != nil {
		return nil, err
	}
	defer fleet.Close()
	return fleet.Run(ctx, j, t.Run)
}

func (l *Lab) seconds(ctx context.Context, t trial) float64 {
	return l.run(ctx, t).Stats.Stepping.Seconds()
}

// speed is the time-advance speed: cycles a second.
func (l *Lab) speed(ctx context.Context, t trial) float64 {
	r := l.run(ctx, t)
	return float64(len(r.Series)) / r.Stats.Stepping.Seconds()
}
