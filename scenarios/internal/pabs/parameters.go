package pabs

import (
	"errors"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/scenarios/internal/parameter"
)

type parameters struct {
	agents, granularity int
	timeStep, endTime   float64

	environment   string
	width, height float64
	bounded       bool
	degree        int
	rewiring      float64

	sensingRadius, sensingChance         float64
	interactionRadius, interactionChance float64
	thinkLoad, actLoad                   int
	loadDistribution, delayDistribution  string
	shortestDelay, delaySpread           int

	stride, cornerShare, cornerSize float64
	placement                       parameter.Placement
}

func (p *parameters) resolve(given []lp.Named) (resolved, tuning []lp.Named, err error) {
	resolved, tuning, err = parameter.Resolve(given, []parameter.Row{
		parameter.Int("N", &p.agents, 5000, 1, 10_000_000),
		parameter.Int("G", &p.granularity, 100, 0, 10_000),
		parameter.Float("time_step", &p.timeStep, 1, 1e-6, 1e9),
		parameter.Float("end_time", &p.endTime, 100, 1e-6, 1e15),
		parameter.Choice("environment", &p.environment, "space", "grid", "network"),
		parameter.Float("world_width", &p.width, 1000, 1, 1e9),
		parameter.Float("world_height", &p.height, 1000, 1, 1e9),
		parameter.Bool("bounded", &p.bounded, true),
		parameter.Int("degree", &p.degree, 2, 2, 1000),
		parameter.Float("rewiring", &p.rewiring, 0, 0, 1),
		parameter.Float("sensing_radius", &p.sensingRadius, 10, 0, 1e9),
		parameter.Float("sensing_probability", &p.sensingChance, 1, 0, 1),
		parameter.Float("interaction_radius", &p.interactionRadius, 20, 0, 1e9),
		parameter.Float("interaction_probability", &p.interactionChance, 1, 0, 1),
		parameter.Int("think_load", &p.thinkLoad, 100, 1, 10_000),
		parameter.Int("act_load", &p.actLoad, 100, 1, 10_000),
		parameter.Choice("load_distribution", &p.loadDistribution, "uniform", "constant", "exponential"),
		parameter.Choice("delay_distribution", &p.delayDistribution, "uniform", "constant", "exponential"),
		parameter.Int("shortest_delay", &p.shortestDelay, 1, 1, 10_000),
		parameter.Int("delay_spread", &p.delaySpread, 1, 1, 10_000),
		parameter.Float("stride", &p.stride, 1, 0, 1e9),
		parameter.Float("corner_share", &p.cornerShare, 0, 0, 1),
		parameter.Float("corner_size", &p.cornerSize, 0.25, 0.001, 1),
	}, p.placement.Rows(50))
	if err == nil && p.degree%2 != 0 {
		err = &lp.ParameterError{Name: "degree", Err: errors.New("it must be even, since a node has as many links on each side")}
	}
	return resolved, tuning, err
}
