package bench

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/internal/job"
)

// againstPlain times a job in plain GAMA, both ways, and in other cases.
func (l *Lab) againstPlain(ctx context.Context, name string, load func(bridge.Installation) (*job.Job, error), cases ...Case) []*figure {
	gama, found := l.installation(name)
	if !found || l.err != nil {
		return nil
	}
	j, err := load(gama)
	if l.err = err; err != nil {
		return nil
	}
	if l.cycles > 0 {
		j.Cycles = l.cycles
	}
	cases = append([]Case{{}, {Parallel: true}}, cases...)
	timings, err := Compare(ctx, j, gama, cases, l.Rounds, l.Log)
	if l.err = err; err != nil {
		return nil
	}
	return timingFigures(name, cases, timings)
}

// installation finds GAMA, or says that an experiment goes without it.
func (l *Lab) installation(experiment string) (bridge.Installation, bool) {
	gama, err := bridge.Find(l.GAMA)
	if err != nil {
		l.Log.Warn(experiment + " leaves out GAMA: " + err.Error())
	}
	return gama, err == nil
}

func (l *Lab) blueberry(ctx context.Context) []*figure {
	return l.againstPlain(ctx, "blueberry", func(bridge.Installation) (*job.Job, error) { return job.Load("blueberry") },
		Case{LPs: 2, Engine: job.GAMA}, Case{LPs: 1, Engine: job.GAMA}, Case{LPs: 1, Engine: job.Native}, Case{LPs: 2, Engine: job.Native})
}

// boids has 2,000 where the model has 50, on four times the area.
func (l *Lab) boids(ctx context.Context) []*figure {
	return l.enlarged(ctx, "boids", "Boids", "int number_of_agents <- 2000; int width_and_height_of_environment <- 2000;", `cycles = 100
species = [{name = "boids", speed = 15.0, aoi = 60.0}]`)
}

// prey has a hundred times the prey, each with a hundredth of the appetite, since the model
// fixes the size of its grid.
func (l *Lab) prey(ctx context.Context) []*figure {
	return l.enlarged(ctx, "prey", "Model 09", "int nb_preys_init <- 20000; float prey_energy_consum <- 0.0005; float prey_max_transfer <- 0.001;",
		`cycles = 60
species = [{name = "prey", speed = 4.0, aoi = 4.0}, {name = "predator", speed = 4.0, aoi = 4.0}]`)
}

// enlarged times a model of GAMA's library. Another model imports it and declares some globals
// anew, since a parameter cannot go beyond the declared maximum.
func (l *Lab) enlarged(ctx context.Context, name, model, globals, scenario string) []*figure {
	dir, err := os.MkdirTemp("", "gamapar-library-")
	if err != nil {
		l.err = err
		return nil
	}
	defer os.RemoveAll(dir)
	return l.againstPlain(ctx, name, func(gama bridge.Installation) (*job.Job, error) {
		if err := job.CopyLibrary(gama, dir); err != nil {
			return nil, err
		}
		path, err := job.FindInLibrary(dir, model)
		if err != nil {
			return nil, err
		}
		for file, text := range map[string]string{
			"enlarged.gaml": fmt.Sprintf("model enlarged\nimport %q\nglobal { %s }\n", filepath.Base(path), globals),
			"enlarged.toml": "model = \"enlarged.gaml\"\n" + scenario,
		} {
			if err := os.WriteFile(filepath.Join(filepath.Dir(path), file), []byte(text), 0o600); err != nil {
				return nil, err
			}
		}
		return job.Load(filepath.Join(filepath.Dir(path), "enlarged.toml"))
	}, Case{LPs: 2, Engine: job.GAMA})
}
