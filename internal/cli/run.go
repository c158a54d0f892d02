package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/checkpoint"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/internal/report"
	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

// A launch is one start of a run, new or resumed.
type launch struct {
	*app
	runFlags
	every    int
	recovery job.Recovery
	formats  []string
	profile  bool
	slurm    bool

	serve  string
	paused bool

	dir       string
	overwrite bool
	watch     *job.Watch
}

// register adds the flags of run and resume. All but those of the live page are remembered.
func (l *launch) register(c *cobra.Command) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	l.runFlags.register(flags)
	flags.IntVar(&l.every, "checkpoint-every", 0, "the `cycles` between checkpoints; 0 writes one only at Ctrl-C (default: one every 5 minutes)")
	flags.IntVar(&l.recovery.Restarts, "restarts", 3, "how often to start again after losing an LP, while no progress is made")
	flags.DurationVar(&l.recovery.Patience, "patience", defaultPatience, "how long to wait when no host can be reached")
	flags.StringSliceVar(&l.formats, "formats", nil, "write the tables as csv, and as parquet, geojson or model.geojson, which is in the model's own coordinates (default: the first three, or only csv above 200,000 agents)")
	flags.BoolVar(&l.profile, "profile", false, "give the time by species, reflex and line of the model, and the most that more cores could give")
	flags.BoolVar(&l.slurm, "slurm", true, "inside a Slurm allocation, use its nodes; --slurm=false stays on this machine")
	c.Flags().AddFlagSet(flags)
	c.Flags().StringVar(&l.serve, "serve", "", "show the run on a live page, with metrics at /metrics; --serve=HOST:PORT names its `address`")
	c.Flags().Lookup("serve").NoOptDefVal = defaultPage
	c.Flags().BoolVar(&l.paused, "paused", false, "with --serve, wait before the first cycle")
}

const defaultPatience = 30 * time.Minute

func (a *app) runCommand() *cobra.Command {
	var scenario scenarioFlags
	l := &launch{app: a}
	c := &cobra.Command{
		Use:   "run [SCENARIO|MODEL.gaml]",
		Short: "Run a GAML model, a scenario file, a built-in scenario (blueberry by default) or a state-machine model in XML",
		Example: `  gamapar run
  gamapar run foragers.gaml --experiment main --cycles 500
  gamapar run foragers.gaml --profile
  gamapar run --serve --paused
  gamapar run blueberry --lps 4 --seed 7 --set rainy_days=16 --out wet
  gamapar run foragers.parallel.toml --hosts lab.toml`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			j, err := scenario.load(a, args)
			if err != nil {
				return err
			}
			return l.run(c.Context(), j, func() (*checkpoint.Folder, error) { return l.begin(j) })
		},
	}
	scenario.register(c)
	l.register(c)
	c.Flags().StringVar(&l.dir, "out", "", "the output `folder` (default: a new one under results)")
	c.Flags().BoolVar(&l.overwrite, "overwrite", false, "replace a result or an unfinished run that is already in the output folder")
	return c
}

// begin claims the output folder, and records there what is about to run.
func (l *launch) begin(j *job.Job) (*checkpoint.Folder, error) {
	l.dir = dirOrNew(l.dir, j.Name)
	if checkpoint.Unfinished(l.dir) && !l.overwrite {
		return nil, badInput("%s has an unfinished run; `gamapar resume` goes on with it, and --overwrite discards it", l.dir)
	} else if err := output.Check(l.dir, l.overwrite); err != nil {
		return nil, job.BadInput(err)
	}
	j, err := j.Absolute()
	if err == nil {
		l.watch, err = j.Watch(nil)
	}
	if err != nil {
		return nil, err
	}
	return checkpoint.Create(l.dir, checkpoint.Record{Job: j, Files: l.watch.Fingerprint, Flags: remember(l.flags)})
}

// dirOrNew returns dir, or else the first of results/NAME-1, results/NAME-2, ... that is free.
func dirOrNew(dir, name string) string {
	for n := 1; dir == ""; n++ {
		candidate := filepath.Join("results", fmt.Sprintf("%s-%d", name, n))
		if _, err := os.Lstat(candidate); err != nil {
			dir = candidate
		}
	}
	return dir
}

// run takes a job to its result. open gives the folder for its checkpoints.
func (l *launch) run(ctx context.Context, j *job.Job, open func() (*checkpoint.Folder, error)) error {
	start := time.Now()
	if min(l.every, l.recovery.Restarts) < 0 {
		return badInput("--checkpoint-every and --restarts cannot be negative")
	} else if l.every > 0 && coordinator.Sync(l.sync).Optimistic() {
		return badInput("--sync %s has no checkpoints; use --sync aoi", l.sync)
	}
	for _, format := range l.formats {
		if !slices.Contains(output.Formats(), format) {
			return job.BadInput(&lp.UnknownNameError{Kind: "format", Name: format, Known: output.Formats()})
		}
	}
	l.settings.Thrifty = true
	fleet, r, err := l.prepare(ctx, l.app, j)
	if err != nil {
		return err
	}
	defer fleet.Close()
	if l.spread(ctx, fleet, j); r.Thrifty {
		r.LPs = fleet.DefaultLPs()
	}
	if fleet.Engine == job.Plain && (l.serve != "" || l.every > 0) {
		l.log.Warn("a plain run has no live page and no checkpoints")
		l.serve, l.paused = "", false
	}
	page, stop, err := l.servePage(j)
	if err != nil {
		return err
	} else if page != nil {
		r.Watcher = page
	}
	defer stop()
	folder, err := open()
	if err != nil {
		return err
	}
	summary := output.Summary{Scenario: j.Name, Model: j.Model, Command: reproduce(j), Sync: l.sync, Seed: j.Seed, Versions: output.Versions{Gamapar: version()}}
	r.Widened = func(wider *job.Job) error {
		j = wider
		return folder.Restart(wider)
	}
	result, err := l.persist(ctx, fleet, j, r, folder, &summary)
	if err == nil {
		// No checkpoint can be taken any more, so to stop now would lose the run.
		stop := context.AfterFunc(ctx, func() { l.log.Warn("the run is over, and its result is being written; a second Ctrl-C ends at once") })
		summary.Summarise(result, j.Parameters, time.Since(start))
		err = l.write(fleet, j, &summary, result)
		stop()
	}
	if err != nil && !folder.Empty() {
		folder.Close()
		return &unfinishedError{err, "To go on from the last checkpoint: " + commandLine("resume", l.dir)}
	}
	if folder.Remove(); err == nil {
		l.printSummary(summary, result, budgetOf(fleet, result), l.dir)
		if summary.Warning != "" {
			l.log.Warn("warning: " + summary.Warning)
		}
	}
	if err == nil && page != nil {
		page.Finish(result, l.dir)
	}
	return err
}

// manyAgents is the number above which more formats would take long to write.
const manyAgents = 200_000

func (l *launch) write(fleet *job.Fleet, j *job.Job, summary *output.Summary, r *coordinator.Result) error {
	l.log.Debug("stepping is over", zap.Int("grants", r.Stats.Grants), zap.Int("meetings", r.Stats.Meetings), zap.Int("changes", r.Stats.Changes))
	options := output.Options{Overwrite: l.overwrite, Formats: l.formats, Finish: l.addReport, Warn: l.warn}
	summary.Engine, summary.EngineReason, summary.Threads = fleet.Engine, fleet.Reason, fleet.ThreadsOf(len(r.Engines))
	summary.LPsReason, summary.LPsFromCycle, summary.LPsFromSeconds = fleet.Choice.Reason, fleet.Choice.Cycle, fleet.Choice.Stepping.Seconds()
	if fleet.Engine == job.Plain {
		summary.Digest, summary.Partition, summary.Command = "", nil, summary.Command+" --engine plain"
	} else {
		options.Scenario = j.Record(l.dir, fleet.Engine)
	}
	if fleet.Engine == job.Native {
		summary.Equivalents = j.Equivalents()
	}
	summary.Warning = j.Doubt(func(name string) lp.Value { return lp.Value(summary.Results[name]) })
	if fleet.Engine != job.Plain && r.Model.Serial {
		if why := j.Unrepeatable(fleet.Engine); why != nil {
			summary.Digest, summary.Warning = "", describeProblem(*why)
		}
	}
	if b := budgetOf(fleet, r); timed(*summary) {
		summary.Advice = fmt.Sprintf("%v. %s", b, sentence(b.advice()))
	}
	if l.formats == nil && len(r.Agents) <= manyAgents {
		options.Formats = output.UsualFormats()
	}
	return output.Write(l.dir, options, *summary, r)
}

// addReport only warns of a failure, since a result is worth more than its report.
func (l *launch) addReport(draft string) error {
	if err := report.Write(draft); err != nil {
		l.log.Warn("the result has no report.html; `gamapar report` tries again: " + err.Error())
	}
	return nil
}

// persist runs a job with checkpoints, and notes in the summary how that went. The end of ctx asks for a last one.
func (l *launch) persist(ctx context.Context, fleet *job.Fleet, j *job.Job, r job.Run, folder *checkpoint.Folder, s *output.Summary) (result *coordinator.Result, err error) {
	keeper := &checkpoint.Keeper{Folder: folder, Log: l.log}
	if l.flags.Changed("checkpoint-every") {
		keeper.Every = cmp.Or(l.every, checkpoint.OnRequest)
	}
	l.recovery.Latest = func() (*coordinator.Checkpoint, error) {
		cp, err := keeper.Latest()
		return cp, cmp.Or(err, l.watch.Check()) // a restart reads the model again
	}
	if r.Unchanged = l.watch.Check; !r.Sync.Optimistic() {
		r.Saver = keeper
	}
	running, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	var stepping atomic.Bool
	r.Stopped = func() {
		if stepping.Store(false); ctx.Err() != nil {
			cancel()
		}
	}
	defer context.AfterFunc(ctx, func() {
		if keeper.Interrupt() && stepping.Load() {
			l.log.Warn("writing a checkpoint; a second Ctrl-C ends at once")
		} else {
			cancel()
		}
	})()
	meter := l.newMeter(j)
	defer meter.stop()
	var last coordinator.Progress
	s.Timeline, r.Progress = new(output.Timeline), func(p coordinator.Progress) {
		last = p // a partition is never changed in place
		stepping.Store(true)
		s.Timeline.Note(p)
		meter.update(p)
	}
	if l.profile {
		r.Profile = new(job.Profile)
	}
	result, s.Restarts, err = fleet.Persist(running, j, r, l.recovery)
	if l.profile && err == nil {
		s.Profile = profileOf(r.Profile, fleet, j, len(result.Engines))
	}
	s.Partition = view.TilesOf(last.Model, last.Partition)
	return result, err
}
