package job

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/textfile"
	"github.com/gamapar/gamapar/scenarios"
)

// ScenarioPath returns where the scenario of a model is kept.
func ScenarioPath(model string) string {
	return strings.TrimSuffix(model, filepath.Ext(model)) + ".parallel.toml"
}

// FromModel returns the job that a model's source suggests.
func FromModel(path string) (*Job, error) {
	source, err := gamlext.Propose(gamlext.Source{Path: path, Read: textfile.Read})
	if err != nil {
		return nil, BadInput(err)
	}
	s := &scenarios.Scenario{
		Path: ScenarioPath(path), Model: filepath.Base(path), Experiment: source.Experiment, Cycles: scenarios.DefaultCycles, Seed: 1,
	}
	for _, species := range source.Species {
		s.Species = append(s.Species, scenarios.Species(species))
	}
	for _, total := range source.Totals {
		s.Globals = append(s.Globals, scenarios.Global(total))
	}
	return &Job{Scenario: s, Name: strings.TrimSuffix(s.Model, filepath.Ext(path))}, nil
}

// margin is the share of the reach that is added to what a trial measured, since
// it saw only part of a run.
const margin = 0.25

// Try runs a job on one LP with no limits on reach, and raises its speeds and AOIs
// to what the agents needed. It returns the number of cycles tried.
func (f *Fleet) Try(ctx context.Context, j *Job, cycles int) (int, error) {
	trial := j.WithCycles(min(3, cycles))
	trial.Species, trial.measure = nil, true
	result, err := f.Run(ctx, trial, Run{LPs: 1, describe: true})
	// A slow model gets fewer cycles, so that the trial stays short.
	if err == nil && len(result.Series) == 3 {
		trial.Cycles = min(cycles, max(3, int(3*30*time.Second/max(1, result.Stats.Stepping))))
		result, err = f.Run(ctx, trial, Run{LPs: 1})
	}
	if err != nil {
		return 0, err
	}
	j.raise(result)
	return len(result.Series), nil
}

func (j *Job) raise(trial *coordinator.Result) {
	enough := func(fromSource, measured, reach float64) float64 {
		if measured <= fromSource*(1+1e-9) {
			return fromSource
		}
		wanted := measured + margin*reach
		unit := math.Pow(10, math.Floor(math.Log10(wanted))-1)
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(math.Ceil(wanted/unit)*unit, 'g', 3, 64), 64)
		return rounded
	}
	for _, measured := range gamlext.Measured(trial.Model, trial.Globals) {
		if i := slices.IndexFunc(j.Species, func(s scenarios.Species) bool { return s.Name == measured.Name }); i >= 0 {
			s := &j.Species[i]
			s.Speed, s.AOI = enough(s.Speed, measured.Speed, measured.Speed), enough(s.AOI, measured.AOI, measured.Speed+measured.AOI)
		}
	}
}

// Text returns the job as a scenario file. basis says where its numbers come from.
func (j *Job) Text(basis string) string {
	var b strings.Builder
	line := func(key string, value any, comment string) {
		text, _ := toml.Marshal(map[string]any{key: value}) // texts and numbers always marshal
		fmt.Fprintln(&b, strings.TrimSpace(fmt.Sprintf("%-28s %s", strings.TrimSpace(string(text)), comment)))
	}
	fmt.Fprintf(&b, "# Each speed and aoi is a PROPOSAL, from %s.\n", basis)
	b.WriteString("# Confirm them. Too small a value stops the run and names the value needed; too large\n" +
		"# a one is slower. They are part of the result, as the seed is.\n\n")
	line("format", scenarios.Format, "")
	line("model", j.Model, "")
	if j.Experiment != "" {
		line("experiment", j.Experiment, "# its parameter values and monitors apply")
	}
	line("cycles", j.Cycles, "")
	line("seed", j.Seed, "")
	for _, s := range j.Species {
		b.WriteString("\n[[species]]\n")
		line("name", s.Name, "")
		line("speed", s.Speed, "# proposal: furthest move in one cycle")
		line("aoi", s.AOI, "# proposal: furthest it reads or writes")
	}
	for _, g := range j.Globals {
		b.WriteString("\n[[globals]]\n")
		line("name", g.Name, "# agents add to it")
		line("combine", g.Combine, "")
	}
	return b.String()
}
