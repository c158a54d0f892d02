package cli

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

const maxLPs, maxPerGAMA = 1024, 16

// scenarioFlags change a scenario for one command.
type scenarioFlags struct {
	command *cobra.Command
	seed    int64
	cycles  int
	set     []string
}

func (f *scenarioFlags) register(c *cobra.Command) {
	f.command = c
	c.Flags().Int64Var(&f.seed, "seed", 0, "the seed, in place of the scenario's")
	c.Flags().IntVar(&f.cycles, "cycles", 0, "the most cycles to run, in place of the scenario's")
	c.Flags().StringArrayVar(&f.set, "set", nil, "set a parameter, as `NAME=VALUE` (repeatable)")
}

// load reads the scenario that args names, or blueberry.
func (f *scenarioFlags) load(args []string) (*job.Job, error) {
	j, err := job.Load(append(args, "blueberry")[0])
	if err != nil {
		return nil, err
	}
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
	return j, nil
}

func badInput(format string, args ...any) error { return job.BadInput(fmt.Errorf(format, args...)) }

// runFlags say where and how a scenario runs.
type runFlags struct {
	scenarioFlags
	settings job.Settings
	lps      int
	sync     string
	balance  bool
}

func (f *runFlags) register(c *cobra.Command) {
	f.scenarioFlags.register(c)
	flags := c.Flags()
	flags.IntVar(&f.lps, "lps", 0, "the number of logical processes (default: what fits the machine, at least 2)")
	flags.StringVar(&f.settings.Engine, "engine", job.Auto, "auto, gama, native or mixed")
	flags.StringArrayVar(&f.settings.GAMA, "gama", nil, "GAMA's `folder`, or ws://HOST:PORT of a running server (repeatable; default: GAMA_HOME, then the usual folders)")
	flags.StringArrayVar(&f.settings.Workers, "worker", nil, "ws://HOST:PORT `address` of a gamapar worker for native LPs (repeatable)")
	flags.StringVar(&f.sync, "sync", string(coordinator.AOI), "aoi lets safe agents run ahead; lockstep does not; timewarp and btb roll back, on native LPs")
	flags.BoolVar(&f.balance, "balance", true, "move tiles and placeless agents between LPs; --balance=false keeps the first split")
	flags.IntVar(&f.settings.PerGAMA, "lps-per-gama", 0, "the most LPs that share one GAMA process (default: 4 on GAMA 2025, 1 on GAMA 2026)")
	flags.IntVar(&f.settings.Port, "port", 0, "the port of the first GAMA started, the others following (default: free ones)")
	flags.StringVar(&f.settings.Memory, "memory", "", "the largest heap of each GAMA, such as 4g (default: shares of 3/4 of the machine's)")
	flags.DurationVar(&f.settings.Silence, "silence", 15*time.Second, "how long an LP may give no sign of life")
}

var heapSize = regexp.MustCompile(`^[1-9][0-9]*[mMgG]$`)

// prepare checks the flags, and returns a fleet that the caller must close.
func (f *runFlags) prepare(a *app, args []string) (j *job.Job, fleet *job.Fleet, r job.Run, err error) {
	f.settings.Sync = coordinator.Sync(f.sync)
	switch {
	case f.command.Flags().Changed("lps") && (f.lps < 1 || f.lps > maxLPs):
		err = badInput("--lps must be from 1 to %d", maxLPs)
	case !slices.Contains(coordinator.Syncs(), f.settings.Sync):
		err = badInput("--sync must be aoi, lockstep, timewarp or btb")
	case f.command.Flags().Changed("lps-per-gama") && (f.settings.PerGAMA < 1 || f.settings.PerGAMA > maxPerGAMA):
		err = badInput("--lps-per-gama must be from 1 to %d", maxPerGAMA)
	case f.settings.Port < 0 || f.settings.Port > math.MaxUint16:
		err = badInput("--port must be from 1 to %d", math.MaxUint16)
	case f.settings.Memory != "" && !heapSize.MatchString(f.settings.Memory):
		err = badInput("--memory must be like 4g or 1500m")
	case f.settings.Silence < 2*time.Second:
		err = badInput("--silence must be at least 2s")
	default:
		j, err = f.load(args)
	}
	if err != nil {
		return nil, nil, r, err
	}
	// A server that others started pings less often than ours do.
	if attached := slices.ContainsFunc(f.settings.GAMA, func(s string) bool { return strings.Contains(s, "://") }); attached &&
		!f.command.Flags().Changed("silence") {
		f.settings.Silence = bridge.DefaultSilence
	}
	f.settings.Log, f.settings.Print = a.log, a.printer()
	if fleet, err = job.NewFleet(j, f.settings); err != nil {
		return nil, nil, r, err
	}
	if r = (job.Run{LPs: f.lps, Sync: f.settings.Sync, Fixed: !f.balance}); r.LPs == 0 {
		r.LPs = fleet.DefaultLPs()
	}
	return j, fleet, r, nil
}
