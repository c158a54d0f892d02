package blueberry

import "github.com/gamapar/gamapar/scenarios/internal/parameter"

type parameters struct {
	fieldWidth, fieldHeight, quadrat, cloneSize, targetCover, realStems float64
	honeybee, bumblebee, andrena, osmia                                 float64
	honeybeeRate, bumblebeeRate, andrenaRate, osmiaRate                 float64
	flightStep, sight, carryOver, foragingThreshold                     float64
	meanHighF, meanLowF, rainyDays                                      float64
	flowerLife, heatStressC, heatAgeing, tetradsForHalfSet, maxSeeds    float64
	coldStressC, coldLoss, ripening                                     float64
	flowersPerStem, stepsPerDay                                         int
}

// rows has the default and the bounds of each declaration in GAML.
func (p *parameters) rows() []parameter.Row {
	return []parameter.Row{
		parameter.Float("field_width", &p.fieldWidth, 50, 1, 2000),
		parameter.Float("field_height", &p.fieldHeight, 50, 1, 2000),
		parameter.Float("quadrat", &p.quadrat, 0.5, 0.05, 1),
		parameter.Float("clone_size", &p.cloneSize, 20, 0.25, 1e+06),
		parameter.Float("target_cover", &p.targetCover, 0.9, 0.01, 1),
		parameter.Float("real_stems", &p.realStems, 60, 0, 1000),
		parameter.Int("flowers_per_stem", &p.flowersPerStem, 12, 1, 100000),
		parameter.Float("honeybee", &p.honeybee, 0.537, 0, 100),
		parameter.Float("bumblebee", &p.bumblebee, 0.117, 0, 100),
		parameter.Float("andrena", &p.andrena, 0.409, 0, 100),
		parameter.Float("osmia", &p.osmia, 0.058, 0, 100),
		parameter.Float("honeybee_rate", &p.honeybeeRate, 0.098, 0, 1),
		parameter.Float("bumblebee_rate", &p.bumblebeeRate, 0.894, 0, 1),
		parameter.Float("andrena_rate", &p.andrenaRate, 0.122, 0, 1),
		parameter.Float("osmia_rate", &p.osmiaRate, 0.313, 0, 1),
		parameter.Int("steps_per_day", &p.stepsPerDay, 60, 1, 100000),
		parameter.Float("flight_step", &p.flightStep, 0.75, 0.01, 100),
		parameter.Float("sight", &p.sight, 0.75, 0.01, 100),
		parameter.Float("carry_over", &p.carryOver, 0.7, 0, 1),
		parameter.Float("foraging_threshold", &p.foragingThreshold, 0.05, 0, 1),
		parameter.Float("mean_high_f", &p.meanHighF, 71.9, 0, 130),
		parameter.Float("mean_low_f", &p.meanLowF, 50.8, 0, 130),
		parameter.Float("rainy_days", &p.rainyDays, 3.77, 0, 61),
		parameter.Float("flower_life", &p.flowerLife, 9, 5, 30),
		parameter.Float("heat_stress_c", &p.heatStressC, 25.053, 0, 50),
		parameter.Float("heat_ageing", &p.heatAgeing, 0.07, 0, 10),
		parameter.Float("cold_stress_c", &p.coldStressC, 14.553, 0, 50),
		parameter.Float("cold_loss", &p.coldLoss, 0.207, 0, 1),
		parameter.Float("tetrads_for_half_set", &p.tetradsForHalfSet, 12, 0.1, 1000),
		parameter.Float("ripening", &p.ripening, 0.603, 0, 1),
		parameter.Float("max_seeds", &p.maxSeeds, 47, 0, 200),
	}
}
