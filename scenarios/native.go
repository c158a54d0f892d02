package scenarios

import (
	"maps"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/scenarios/internal/blueberry"
	"github.com/gamapar/gamapar/scenarios/internal/flocking"
	"github.com/gamapar/gamapar/scenarios/internal/pabs"
	"github.com/gamapar/gamapar/scenarios/internal/traffic"
	"github.com/gamapar/gamapar/scenarios/machines"
)

var nativeModels = map[string]func([]lp.Named, func(string) lp.Species) (*native.Model, error){
	"flocking": flocking.New, "blueberry": blueberry.New, "pabs": pabs.New, "placement": traffic.NewPlacement, "auction": traffic.NewAuction,
}

const quadrants = "quadrants"

// NativeOnly returns the built-in scenarios that have no GAML version, by name.
func NativeOnly() map[string]*Scenario {
	all := map[string]*Scenario{}
	for name, cycles := range map[string]int{"placement": 300, "auction": 1000, "flocking": 100, quadrants: 300} {
		all[name] = &Scenario{Path: name, Model: name, Cycles: cycles, Seed: 1}
	}
	return all
}

// NewLP returns a native LP, in this process, for a scenario whose model is built in.
func (s *Scenario) NewLP() (lp.LP, error) {
	if s.Model == quadrants {
		return s.NewXMLLP(quadrants, machines.Quadrants)
	}
	build := nativeModels[s.Model]
	if build == nil {
		return nil, &lp.UnknownNameError{Kind: "built-in model", Name: s.Model, Known: slices.Sorted(maps.Keys(nativeModels))}
	}
	var known []string
	model, err := build(s.Parameters, func(name string) lp.Species {
		known = append(known, name)
		for _, declared := range s.Species {
			if declared.Name == name {
				return lp.Species{Name: name, Speed: declared.Speed, AOI: declared.AOI, Lookahead: declared.Lookahead}
			}
		}
		return lp.Species{Name: name}
	})
	if err != nil {
		return nil, err
	}
	for _, species := range s.Species {
		if !slices.Contains(known, species.Name) {
			return nil, &lp.UnknownNameError{Kind: "species", Name: species.Name, Known: known}
		}
	}
	return native.New(model, s.Seed), nil
}
