package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/lp"
)

// The engines.
const (
	Auto   = "auto"
	Native = "native"
	GAMA   = "gama"
	Plain  = "plain" // one GAMA runs the model whole
	Mixed  = "mixed"
)

// Engines returns their names.
func Engines() []string { return []string{Auto, Native, GAMA, Plain, Mixed} }

// HowToGetGAMA ends every message about a missing GAMA.
const HowToGetGAMA = "Run `gamapar doctor --install`. Or install GAMA 2025.06 or 2026.06 from https://gama-platform.org/download, " +
	"then set GAMA_HOME to its folder or pass --gama FOLDER."

// NewFleet settles which engine a job runs on. It starts nothing yet.
func NewFleet(j *Job, s Settings) (f *Fleet, err error) {
	f = &Fleet{Settings: s, Reason: "it was asked for"}
	if err := f.keepArithmetic(j); err != nil {
		return nil, err
	} else if err := f.checkEngine(j); err != nil {
		return nil, BadInput(err)
	}
	if f.Engine == Auto {
		if f.Engine, f.Reason, err = f.choose(j); err != nil {
			return nil, err
		}
	}
	if f.Engine == Plain && len(f.Hosts) > 0 {
		f.Log.Warn("the hosts are not used, since one GAMA runs this model whole")
		f.Hosts = nil
	}
	f.Reuse = f.Reuse || (j.Chosen || j.AsWritten != nil || f.Thrifty && len(f.Hosts) == 0) && f.Engine != Plain // it may have to start again
	if f.takesOver = f.Engine == Native && f.mayTakeOver(j); f.takesOver {
		f.Reason = fmt.Sprintf("all of the steps compile, and GAMA runs init for them, since %v", j.CheckNative())
	}
	if (f.Engine != Native || f.takesOver) && len(f.Hosts) == 0 {
		f.pool, err = newPool(f.Settings)
	}
	switch missing := errors.Is(err, bridge.ErrNotFound); {
	case missing && (s.Engine == Auto || f.takesOver):
		return nil, BadInput(fmt.Errorf("%s needs GAMA, and none was found: %s\n%s", j.Name, f.Reason, HowToGetGAMA))
	case missing:
		return nil, BadInput(fmt.Errorf("--engine %s needs GAMA, and none was found. %s", s.Engine, HowToGetGAMA))
	case err != nil:
		return nil, BadInput(err)
	}
	if err := f.checkVersions(j); err != nil {
		return nil, err
	}
	f.threaded = j.Compiles() && !f.Sync.Optimistic()
	f.tentative = s.Engine == Auto && f.Engine != Plain && !f.MustSplit && len(f.Hosts) == 0
	f.unsettled = s.Engine == Auto && f.Engine == Native && len(f.Hosts) > 0 && f.ranOnGAMA(j)
	return f, nil
}

// checkVersions is Agree on the engines that are known before any LP has started.
func (f *Fleet) checkVersions(j *Job) error {
	engines := slices.Clone(f.Begun)
	if f.Engine == Native || f.Engine == Mixed {
		engines = append(engines, Native)
	}
	for i := 0; f.pool != nil && !f.takesOver && i < len(f.pool.sites); i++ {
		if version := f.pool.sites[i].installation.Version; version != "" {
			engines = append(engines, "GAMA "+version)
		}
	}
	return j.Agree(engines...)
}

// checkEngine refuses settings that contradict each other or the job.
func (f *Fleet) checkEngine(j *Job) error {
	native := f.Engine == Native || f.Engine == Auto && len(f.GAMA) == 0
	switch {
	case !slices.Contains(Engines(), f.Engine):
		return &lp.UnknownNameError{Kind: "engine", Name: f.Engine, Known: Engines()}
	case f.Sync.Optimistic() && !j.isFile() && !j.reversible():
		return fmt.Errorf("--sync %s rolls steps back, and a state-machine model cannot; use --sync aoi", f.Sync)
	case f.Sync.Optimistic() && (!j.BuiltIn || !native):
		return fmt.Errorf("--sync %s rolls steps back, and a compiled model or GAMA cannot undo what part of its agents did; "+
			"use --sync aoi, or a built-in scenario with --engine native", f.Sync)
	case f.Sync.Optimistic() && len(f.Hosts) > 0:
		return fmt.Errorf("--sync %s runs its LPs in this process; leave out --hosts and --worker, or use --sync aoi", f.Sync)
	case !j.HasGAML() && !native:
		_, err := j.Stage(false)
		return err
	case len(f.GAMA) > 0 && len(f.Hosts) > 0:
		return errors.New(`--gama is for this machine; for a host, give gama = "FOLDER" in the hosts file, or --gama to its worker`)
	case len(f.GAMA) > 0 && f.Engine == Native && !f.mayTakeOver(j):
		return errors.New("--gama is for GAMA LPs; use --engine mixed for both kinds")
	case f.Engine == Plain && len(f.Hosts) > 0:
		return errors.New("--engine plain is one GAMA on this machine; leave out --hosts and --worker")
	}
	return nil
}

// choose takes the first of native, gama and plain that can run a job, and says what kept it from the one before.
func (f *Fleet) choose(j *Job) (engine, reason string, err error) {
	begun := slices.IndexFunc(f.Begun, isGAMA)
	switch {
	case !j.HasGAML():
		return Native, "the model has no GAML version", nil
	case f.Sync.Optimistic():
		return Native, "only the model's Go twin can roll back", nil
	case len(f.GAMA) > 0:
		return f.onGAMA(j, "--gama asks for GAMA")
	case begun >= 0 && (!j.BuiltIn || len(f.Hosts) == 0 && installed() != ""):
		return f.onGAMA(j, "the work began on "+f.Begun[begun])
	case !j.Compiles():
		return Native, "the model has a twin in Go; --engine gama runs its GAML", nil
	}
	for _, variant := range append([]*Job{j}, f.Variants...) {
		err := variant.CheckNative()
		if declined, ok := errors.AsType[*gamlext.NotCompiledError](err); ok && !f.mayTakeOver(variant) {
			return GAMA, declined.Error(), nil
		} else if !ok && err != nil && variant == j {
			return f.orPlain(j, err)
		}
	}
	if why := f.keptExact(j); why != "" {
		return GAMA, why, nil
	} else if len(f.Hosts) == 0 && f.ranOnGAMA(j) && placesDifferently(installed()) {
		return GAMA, keptOnGAMA(installed()), nil
	}
	return Native, "all of the model compiles", nil
}

func (f *Fleet) onGAMA(j *Job, why string) (engine, reason string, err error) {
	if _, err := j.Stage(false); err != nil {
		return f.orPlain(j, err)
	}
	return GAMA, why, nil
}

// orPlain takes the plain engine for a model that is only refused. GAMA, where there is one, is also the judge
// of a model that parses and seems invalid, since it may have plug-ins that gamapar does not know.
func (f *Fleet) orPlain(j *Job, failure error) (engine, reason string, err error) {
	refusal, refused := errors.AsType[*gamlext.RefusalError](failure)
	if _, invalid := errors.AsType[*gamlext.InvalidError](failure); invalid && !f.MustSplit && j.parses() {
		if j.Chosen && len(f.Hosts) == 0 && (len(f.GAMA) > 0 || installed() != "") {
			first, _, _ := strings.Cut(failure.Error(), "\n")
			return Plain, first + " (GAMA may know better)", nil
		}
		return "", "", fmt.Errorf("%w\nIf GAMA itself runs this model, so does --engine plain.", failure) //nolint:revive,staticcheck // a sentence after the list
	} else if !refused || f.MustSplit {
		return "", "", failure
	}
	p := refusal.Problems[0]
	reason = fmt.Sprintf("%s:%d: %s: %s", p.File, p.Line, p.Reason, p.Detail)
	if more := len(refusal.Problems) - 1; more > 0 {
		reason += fmt.Sprintf(" (and %d more, which `gamapar check --verbose` lists)", more)
	}
	return Plain, reason, nil
}

// fallBack takes the plain engine, and reports that it did, where GAMA does not compile the staged copy of a model
// whose engine gamapar chose. If the fault is the model's own, the plain run gives it again.
func (f *Fleet) fallBack(failure error, r Run) bool {
	compile, ok := errors.AsType[*bridge.CompileError](failure)
	if !ok || len(compile.Problems) == 0 || !f.tentative || r.Resume != nil || r.Watcher != nil {
		return false
	}
	f.Engine, f.Reason, f.tentative = Plain, "GAMA does not compile the split model: "+compile.Problems[0].String(), false
	f.Log.Warn("engine " + f.Engine + ": " + f.Reason)
	return true
}

// leaveNative takes GAMA, and reports that it did, where only the run has shown that a model whose
// engine gamapar chose needs it. A second start must not leave rows twice in the model's files.
func (f *Fleet) leaveNative(failure error, j *Job, r Run) bool {
	failed, ok := errors.AsType[*gamlext.ModelError](failure)
	if !ok || !errors.Is(failed, errors.ErrUnsupported) || f.Engine != Native || !f.tentative || r.Resume != nil || gamlext.Appends(j.Source()) {
		return false
	}
	pool, err := newPool(f.Settings)
	if err != nil {
		return false
	}
	f.Engine, f.Reason, f.pool, f.takesOver = GAMA, strings.TrimSuffix(failed.Error(), "; use --engine gama"), pool, false
	f.Log.Warn("starting again with engine " + f.Engine + ": " + f.Reason)
	return true
}

// ranOnGAMA reports whether the job is a scenario file's, whose result was GAMA's before models were compiled,
// and which does not allow an equivalent one.
func (f *Fleet) ranOnGAMA(j *Job) bool {
	return j.isFile() && !j.Chosen && !j.Equivalent && !slices.Contains(f.Begun, Native)
}

func keptOnGAMA(engine string) string {
	return engine + " is installed, which may place agents differently from native LPs, and a scenario file keeps its result; --engine native is faster"
}

// installed names the GAMA of this machine as its LPs do, or is "".
func installed() string {
	if gama, err := bridge.Find(""); err == nil {
		return "GAMA " + gama.Version
	}
	return ""
}

func isGAMA(engine string) bool { return strings.HasPrefix(engine, "GAMA") }

// placesDifferently reports whether an LP's engine is a GAMA other than the one that compiled models follow.
func placesDifferently(engine string) bool {
	return isGAMA(engine) && !strings.HasPrefix(engine, "GAMA 2025.")
}

// Agree refuses engines, as LPs name them, that would not give one result for the job. The built-in
// models place their agents themselves.
func (j *Job) Agree(engines ...string) error {
	if i := slices.IndexFunc(engines, placesDifferently); i >= 0 && !j.BuiltIn && slices.Contains(engines, Native) {
		return BadInput(fmt.Errorf("%s may place agents differently from native LPs, so they cannot share one piece of work; keep to one engine, or use GAMA 2025", engines[i]))
	}
	if slices.ContainsFunc(engines, isGAMA) && slices.Contains(engines, Native) && len(j.Equivalents()) > 0 {
		return BadInput(fmt.Errorf("native LPs and GAMA give only equivalent results, because of %s, so they cannot share one piece of work; keep to one engine",
			NameEquivalents(j.Equivalents())))
	}
	return nil
}

// An agreeing LP fails to open if its engine does not agree with the others of its run. The version
// of a server that is named by address is not known sooner.
type agreeing struct {
	lp.LP
	job    *Job
	others []string
}

func (a agreeing) Open(ctx context.Context) (lp.Model, error) {
	m, err := a.LP.Open(ctx)
	if err == nil {
		err = a.job.Agree(append([]string{m.Engine}, a.others...)...)
	}
	return m, err
}
