package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

const maxLPs = 1024

// scenarioFlags change a scenario for one command.
type scenarioFlags struct {
	command *cobra.Command
	seed    int64
	cycles  int
	set     []string
	// experiment is registered unless the command has a flag of that name.
	experiment string
}

func (f *scenarioFlags) register(c *cobra.Command) {
	f.command = c
	c.Flags().Int64Var(&f.seed, "seed", 0, "the seed, in place of the scenario's or the experiment's")
	c.Flags().IntVar(&f.cycles, "cycles", 0, "the most cycles to run, in place of the scenario's or the experiment's")
	c.Flags().StringArrayVar(&f.set, "set", nil, "set a parameter, as `NAME=VALUE` (repeatable)")
	if c.Flags().Lookup("experiment") == nil {
		c.Flags().StringVar(&f.experiment, "experiment", "", "the `name` of the model's experiment (default: the scenario's, or the first that is not a batch)")
	}
}

// load reads the scenario or the model that args names, or blueberry, and says how it was read.
func (f *scenarioFlags) load(a *app, args []string) (*job.Job, error) {
	j, err := job.Load(append(args, "blueberry")[0])
	if err != nil {
		return nil, err
	}
	if f.experiment != "" && !j.HasGAML() {
		return nil, badInput("--experiment is for a model in GAML, and %s is none", j.Model)
	}
	j.Experiment = cmp.Or(f.experiment, j.Experiment)
	if f.command.Flags().Changed("seed") {
		j.Seed = f.seed
	}
	if f.command.Flags().Changed("cycles") {
		if j.Cycles = f.cycles; f.cycles < 0 || f.cycles > math.MaxInt32 {
			return nil, badInput("--cycles must be from 0 to %d", math.MaxInt32)
		}
	}
	for _, setting := range f.set {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, badInput("--set %s needs a value, as in --set %[1]s=1", setting)
		}
		j.Set(strings.TrimSpace(name), lp.Text(value))
	}
	for _, line := range j.Remarks(f.experiment != "") {
		a.log.Info(line)
	}
	if err := a.followExperiment(j, f.command.Flags().Changed); err != nil {
		return nil, err
	}
	if proposed, err := j.Proposed(); err == nil { // else the choice of engine says why, unless that is plain
		j = proposed
	}
	return j, nil
}

func (a *app) followExperiment(j *job.Job, given func(name string) bool) error {
	remarks, err := j.FollowExperiment(given, nil)
	for _, line := range remarks {
		a.log.Info(line)
	}
	return err
}

func badInput(format string, args ...any) error { return job.BadInput(fmt.Errorf(format, args...)) }

// fleetFlags say where LPs run.
type fleetFlags struct {
	flags    *pflag.FlagSet
	settings job.Settings
	hosts    string
	workers  []string
	shield   bool
}

func (f *fleetFlags) register(flags *pflag.FlagSet) {
	f.flags = flags
	flags.StringVar(&f.settings.Engine, "engine", job.Auto, "auto takes the first of native, gama and plain that can run the model; mixed has both native and GAMA LPs")
	flags.IntVar(&f.settings.Threads, "threads", 0, "the threads of each LP of a compiled model (default: all the cores, shared among those on a machine)")
	flags.StringArrayVar(&f.settings.GAMA, "gama", nil, "GAMA's `folder`, or ws://HOST:PORT of a running server (repeatable; default: GAMA_HOME, then the usual folders)")
	flags.StringVar(&f.hosts, "hosts", "", "a `file` that lists the PCs to run on")
	flags.StringArrayVar(&f.workers, "worker", nil, "ws://HOST:PORT `address` of a gamapar worker on loopback (repeatable)")
	flags.IntVar(&f.settings.PerGAMA, "lps-per-gama", 0, "the most LPs that share one GAMA process (default: 4 on GAMA 2025, 1 on GAMA 2026)")
	flags.StringVar(&f.settings.Memory, "memory", "", "the largest heap of each GAMA, such as 4g (default: shares of 3/4 of the machine's)")
	flags.DurationVar(&f.settings.Silence, "silence", 0, "how long an LP may give no sign of life (default: 15s, or 1m with hosts)")
	flags.BoolVar(&f.shield, "shield", true, "start GAMA on a private network where the system allows; --shield=false lets a model use the machine's")
}

// The default silences. GAMAs that were started here ping every second, and a bad link can hold
// a packet back for tens of seconds.
const localSilence, networkSilence = 15 * time.Second, time.Minute

// check returns the settings that the flags give.
func (f *fleetFlags) check(a *app) (s job.Settings, err error) {
	s = f.settings
	s.Log, s.Print, s.Unshielded = a.log, a.printer(), !f.shield
	if f.hosts != "" {
		if s.Hosts, err = host.Read(f.hosts); err != nil {
			return s, job.BadInput(err)
		}
	}
	for _, address := range f.workers {
		worker := host.Host{Worker: address}
		if s.Hosts = append(s.Hosts, worker); worker.CheckAddress() != nil {
			return s, job.BadInput(worker.CheckAddress())
		}
	}
	if f.flags.Changed("threads") && s.Threads == 0 {
		return s, badInput("--threads must be from 1 to %d", maxLPs)
	}
	if !f.flags.Changed("silence") {
		if s.Silence = localSilence; len(s.Hosts) > 0 {
			s.Silence = networkSilence
		} else if slices.ContainsFunc(s.GAMA, isAddress) {
			s.Silence = bridge.DefaultSilence
		}
	}
	return s, job.BadInput(s.Check())
}

func isAddress(place string) bool { return strings.Contains(place, "://") }

// runFlags say where and how one run goes.
type runFlags struct {
	fleetFlags
	lps     int
	sync    string
	balance bool
}

func (f *runFlags) register(flags *pflag.FlagSet) {
	f.fleetFlags.register(flags)
	flags.IntVar(&f.lps, "lps", 0, "the number of logical processes (default: one for each machine if the model is compiled, else as many as pay)")
	flags.StringVar(&f.sync, "sync", string(coordinator.AOI), "aoi lets safe agents run ahead; lockstep does not; timewarp and btb roll back, on native LPs")
	flags.BoolVar(&f.balance, "balance", true, "move tiles and placeless agents between LPs; --balance=false keeps the first split")
	flags.IntVar(&f.settings.Port, "port", 0, "the port of the first GAMA started, the others following (default: free ones)")
}

// prepare checks the flags, and returns a connected fleet that the caller must close.
func (f *runFlags) prepare(ctx context.Context, a *app, j *job.Job) (fleet *job.Fleet, r job.Run, err error) {
	f.settings.Sync = coordinator.Sync(f.sync)
	s, err := f.check(a)
	switch {
	case err != nil:
	case f.flags.Changed("lps") && (f.lps < 1 || f.lps > maxLPs):
		err = badInput("--lps must be from 1 to %d", maxLPs)
	case s.Engine == job.Plain && f.lps > 1:
		err = badInput("--engine plain is one GAMA; leave out --lps")
	case !slices.Contains(coordinator.Syncs(), s.Sync):
		err = badInput("--sync must be aoi, lockstep, timewarp or btb")
	case s.Port < 0 || s.Port > math.MaxUint16:
		err = badInput("--port must be from 1 to %d", math.MaxUint16)
	default:
		s.TakeOver, s.Thrifty = true, s.Thrifty && f.lps == 0 && j.LPs == 0
		fleet, err = job.NewFleet(j, s)
	}
	if err == nil {
		err = fleet.Connect(ctx, j)
	}
	if err != nil {
		return nil, r, err
	}
	if a.sayEngine(fleet); fleet.Engine == job.Plain {
		f.lps = 1
	} else {
		a.sayOrder(j)
	}
	a.sayEquivalents(fleet, j)
	return fleet, job.Run{LPs: cmp.Or(f.lps, j.LPs, fleet.DefaultLPs()), Thrifty: s.Thrifty, Sync: s.Sync, Fixed: !f.balance, Stalled: a.reportStall}, nil
}

func (a *app) sayEngine(f *job.Fleet) { a.log.Info("engine " + f.Engine + ": " + f.Reason) }

func (a *app) sayEquivalents(f *job.Fleet, j *job.Job) {
	if f.Engine == job.Native && len(j.Equivalents()) > 0 {
		a.log.Info("the result is equivalent to GAMA's, and may differ in its digits, because of " + job.NameEquivalents(j.Equivalents()) + " (`gamapar check` says how far)")
	}
}
