package scenarios

import (
	"maps"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/lp/remote"
	"github.com/gamapar/gamapar/scenarios/internal/blueberry"
	"github.com/gamapar/gamapar/scenarios/internal/flocking"
	"github.com/gamapar/gamapar/scenarios/internal/pabs"
	"github.com/gamapar/gamapar/scenarios/internal/traffic"
)

var nativeModels = map[string]func([]lp.Named, func(string) lp.Species) (*native.Model, error){
	"flocking": flocking.New, "blueberry": blueberry.New, "pabs": pabs.New, "placement": traffic.NewPlacement, "auction": traffic.NewAuction,
}

// NativeOnly returns the built-in scenarios that have no GAML version, by name.
func NativeOnly() map[string]*Scenario {
	all := map[string]*Scenario{}
	for name, cycles := range map[string]int{"placement": 300, "auction": 1000, "flocking": 100} {
		all[name] = &Scenario{Path: name, Model: name, Cycles: cycles, Seed: 1}
	}
	return all
}

// Job returns what a native LP needs to run a scenario whose model is built in.
func (s *Scenario) Job() remote.Job {
	job := remote.Job{Model: s.Model, Seed: s.Seed, Parameters: s.Parameters}
	for _, species := range s.Species {
		job.Species = append(job.Species, lp.Species{Name: species.Name, Speed: species.Speed, AOI: species.AOI, Lookahead: species.Lookahead})
	}
	return job
}

// NewLP returns a native LP for a job, in this process.
func NewLP(job remote.Job) (lp.LP, error) {
	build := nativeModels[job.Model]
	if build == nil {
		return nil, &lp.UnknownNameError{Kind: "built-in model", Name: job.Model, Known: slices.Sorted(maps.Keys(nativeModels))}
	}
	var known []string
	model, err := build(job.Parameters, func(name string) lp.Species {
		known = append(known, name)
		if i := slices.IndexFunc(job.Species, func(s lp.Species) bool { return s.Name == name }); i >= 0 {
			return job.Species[i]
		}
		return lp.Species{Name: name}
	})
	if err != nil {
		return nil, err
	}
	for _, species := range job.Species {
		if !slices.Contains(known, species.Name) {
			return nil, &lp.UnknownNameError{Kind: "species", Name: species.Name, Known: known}
		}
	}
	return native.New(model, job.Seed), nil
}
