package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gaml"
	"github.com/gamapar/gamapar/internal/job"
)

// A workload is a model that is timed against plain GAMA.
type workload struct {
	name string
	// model is of GAMA's library, or "" for a built-in one. Another model imports it and declares the
	// globals anew, since a parameter cannot go beyond the declared maximum.
	model, globals, scenario string
	// source, if set, is the text of the model.
	source string
}

var (
	blueberry = workload{name: "blueberry"}
	// foraging is the foragers example, as its own parallel experiment has it.
	foraging = workload{name: "foragers", source: string(gaml.Foragers), scenario: "cycles = 500\nseed = 7\n" + foragersReach}
	// boids has 2,000 where the model has 50, on four times the area.
	boids = workload{"boids", "Boids", "int number_of_agents <- 2000; int width_and_height_of_environment <- 2000;", `cycles = 100
species = [{name = "boids", speed = 15.0, aoi = 60.0}]`, ""}
	// prey has a hundred times the prey, each with a hundredth of the appetite, since the model fixes the size of its grid.
	prey = workload{"prey", "Model 09", "int nb_preys_init <- 20000; float prey_energy_consum <- 0.0005; float prey_max_transfer <- 0.001;", `cycles = 60
species = [{name = "prey", speed = 4.0, aoi = 4.0}, {name = "predator", speed = 4.0, aoi = 4.0}]`, ""}
	// life has 250,000 cells, each of which steps twice in a cycle.
	life = workload{"life", "Life", "int environment_width <- 500; int environment_height <- 500;", `cycles = 50
species = [{name = "life_cell", aoi = 1.5}]`, ""}
)

var oneThread, twoThreads = Case{LPs: 1, Engine: job.Native, Threads: 1}, Case{LPs: 1, Engine: job.Native, Threads: 2}

// experiment times a workload in plain GAMA, on GAMA LPs and natively.
func (w workload) experiment(l *Lab, ctx context.Context) (figures []*figure) { //nolint:revive // the shape of a Lab's methods
	cases := append(Baselines(true), Case{LPs: 1, Engine: job.GAMA}, Case{LPs: 2, Engine: job.GAMA}, Case{LPs: 2, Engine: job.GAMA, NoJava: true}, oneThread, twoThreads)
	if w == blueberry {
		cases = append(cases, Case{LPs: 1, Engine: job.Native, Twin: true})
	}
	gama, found := l.installation(w.name)
	if !found {
		return nil
	}
	l.inScratch(func(dir string) error {
		j, err := w.load(gama, dir)
		if err != nil {
			return err
		}
		j.Cycles = cmp.Or(l.cycles, j.Cycles)
		timings, err := Compare(ctx, j, gama, cases, l.Rounds, l.Log)
		if err == nil {
			figures = timingFigures(w.name, cases, timings)
		}
		return err
	})
	return figures
}

// inScratch gives an experiment a folder for a while, unless an earlier one has failed.
func (l *Lab) inScratch(use func(dir string) error) {
	if l.err != nil {
		return
	}
	dir, err := os.MkdirTemp("", "gamapar-bench-")
	if err == nil {
		defer os.RemoveAll(dir)
		err = use(dir)
	}
	l.err = cmp.Or(l.err, err)
}

// load may write in an empty folder.
func (w workload) load(gama bridge.Installation, dir string) (*job.Job, error) {
	if w.source != "" {
		path, err := w.write(dir)
		if err != nil {
			return nil, err
		}
		return job.Load(path)
	} else if w.model == "" {
		return job.Load(w.name)
	} else if err := job.CopyLibrary(gama, dir); err != nil {
		return nil, err
	}
	path, err := job.FindInLibrary(dir, w.model)
	if err == nil {
		path, err = w.enlarge(path)
	}
	if err != nil {
		return nil, err
	}
	return job.Load(path)
}

// enlarge writes the workload's model and scenario beside a model, and returns the scenario's path.
func (w workload) enlarge(model string) (string, error) {
	base := filepath.Join(filepath.Dir(model), w.name)
	text := fmt.Sprintf("model enlarged\nimport %q\nglobal { %s }\n", filepath.Base(model), w.globals)
	return base + ".toml", errors.Join(
		os.WriteFile(base+"-enlarged.gaml", []byte(text), 0o600),
		os.WriteFile(base+".toml", fmt.Appendf(nil, "model = %q\n%s", w.name+"-enlarged.gaml", w.scenario), 0o600))
}

// installation finds GAMA, or says that an experiment goes without it.
func (l *Lab) installation(experiment string) (bridge.Installation, bool) {
	gama, err := bridge.Find(l.GAMA)
	if err != nil {
		l.Log.Warn(experiment + " leaves out GAMA: " + err.Error())
	}
	return gama, err == nil
}
