package gamlext

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/stage"
	"github.com/gamapar/gamapar/lp"
)

// Propose fills in a Source's Experiment, Totals and Species from the model's text.
// The speeds and AOIs are only those that are written as constants.
func Propose(s Source) (Source, error) {
	m, err := model.Load(s.Path, s.Read)
	if err != nil {
		return s, err
	}
	o, err := stage.Propose(m)
	s.Experiment, s.Species, s.Totals = o.Experiment, nil, nil
	for _, declared := range o.Species {
		s.Species = append(s.Species, Species(declared))
	}
	for _, total := range o.Totals {
		s.Totals = append(s.Totals, Total(total))
	}
	return s, err
}

// Measured returns the speed and the AOI that each species needed, from the result
// of a run whose Source had Measure set.
func Measured(m lp.Model, globals []lp.Named) []Species {
	species := make([]Species, len(m.Species))
	reach := make([]float64, len(m.Species))
	i := slices.IndexFunc(globals, func(g lp.Named) bool { return g.Name == stage.NeedsGlobal })
	for pair := range slices.Chunk(globals[i].Value.Items, 2) {
		limit, number, _ := strings.Cut(pair[0].Text, " ")
		n, _ := strconv.Atoi(number)
		switch limit {
		case "speed":
			species[n].Speed = pair[1].Float
		case "radius":
			species[n].AOI = pair[1].Float
		case "aoi": // measured with a speed of 0, so from where the step began
			reach[n] = pair[1].Float
		}
	}
	for n := range species {
		species[n].Name, species[n].AOI = m.Species[n].Name, max(species[n].AOI, reach[n]-species[n].Speed)
	}
	return species
}
