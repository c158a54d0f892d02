package blueberry

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

type parameters struct {
	fieldWidth, fieldHeight, quadrat, cloneSize, targetCover, realStems float64
	honeybee, bumblebee, andrena, osmia                                 float64
	honeybeeRate, bumblebeeRate, andrenaRate, osmiaRate                 float64
	flightStep, sight, carryOver, foragingThreshold                     float64
	meanHighF, meanLowF, rainyDays                                      float64
	flowerLife, heatStressC, heatAgeing, tetradsForHalfSet, maxSeeds    float64
	flowersPerStem, stepsPerDay                                         int
}

// A parameter has the default and the bounds of its declaration in GAML.
type parameter struct {
	name               string
	target             any // a *float64 or an *int
	value, least, most float64
}

func (p *parameters) table() []parameter {
	return []parameter{
		{"field_width", &p.fieldWidth, 50, 1, 2000},
		{"field_height", &p.fieldHeight, 50, 1, 2000},
		{"quadrat", &p.quadrat, 0.5, 0.05, 1},
		{"clone_size", &p.cloneSize, 20, 0.25, 1e+06},
		{"target_cover", &p.targetCover, 0.9, 0.01, 1},
		{"real_stems", &p.realStems, 24, 0, 1000},
		{"flowers_per_stem", &p.flowersPerStem, 30, 1, 100000},
		{"honeybee", &p.honeybee, 0.537, 0, 100},
		{"bumblebee", &p.bumblebee, 0.117, 0, 100},
		{"andrena", &p.andrena, 0.409, 0, 100},
		{"osmia", &p.osmia, 0.058, 0, 100},
		{"honeybee_rate", &p.honeybeeRate, 0.115, 0, 1},
		{"bumblebee_rate", &p.bumblebeeRate, 0.8, 0, 1},
		{"andrena_rate", &p.andrenaRate, 0.115, 0, 1},
		{"osmia_rate", &p.osmiaRate, 0.5, 0, 1},
		{"steps_per_day", &p.stepsPerDay, 60, 1, 100000},
		{"flight_step", &p.flightStep, 0.75, 0.01, 100},
		{"sight", &p.sight, 0.75, 0.01, 100},
		{"carry_over", &p.carryOver, 0.7, 0, 1},
		{"foraging_threshold", &p.foragingThreshold, 0.05, 0, 1},
		{"mean_high_f", &p.meanHighF, 71.9, 0, 130},
		{"mean_low_f", &p.meanLowF, 50.8, 0, 130},
		{"rainy_days", &p.rainyDays, 3.77, 0, 61},
		{"flower_life", &p.flowerLife, 9, 5, 30},
		{"heat_stress_c", &p.heatStressC, 24, 0, 50},
		{"heat_ageing", &p.heatAgeing, 0.15, 0, 10},
		{"tetrads_for_half_set", &p.tetradsForHalfSet, 12, 0.1, 1000},
		{"max_seeds", &p.maxSeeds, 50, 0, 200},
	}
}

// resolve sets every parameter, and returns the values in force.
func (p *parameters) resolve(given []lp.Named) (resolved []lp.Named, err error) {
	table := p.table()
	for _, g := range given {
		i := slices.IndexFunc(table, func(p parameter) bool { return p.name == g.Name })
		if i < 0 {
			unknown := &lp.UnknownNameError{Kind: "parameter", Name: g.Name}
			for _, row := range table {
				unknown.Known = append(unknown.Known, row.name)
			}
			return nil, unknown
		}
		if err := table[i].set(g.Value); err != nil {
			return nil, &lp.ParameterError{Name: g.Name, Err: err}
		}
	}
	for _, row := range table {
		value := lp.Float(row.value)
		switch target := row.target.(type) {
		case *float64:
			*target = row.value
		case *int:
			*target, value = int(row.value), lp.Int(int(row.value))
		}
		resolved = append(resolved, lp.Named{Name: row.name, Value: value})
	}
	return resolved, nil
}

func (p *parameter) set(given lp.Value) error {
	kind := lp.KindFloat
	if _, whole := p.target.(*int); whole {
		kind = lp.KindInt
	}
	v, err := given.As(kind)
	if p.value = v.Number(); err == nil && (p.value < p.least || p.value > p.most) {
		return fmt.Errorf("%v is not between %v and %v", v, p.least, p.most)
	}
	return err
}
