package native

import (
	"time"

	"github.com/gamapar/gamapar/lp"
)

func (e *engine) peek(p lp.Peek) *lp.Sample {
	sample, start := new(lp.Sample), time.Now()
	for i, species := range e.model.species {
		sample.Species = append(sample.Species, species.sample(p.Stride(species.size()), p.Attributes[i]))
	}
	sample.Took = time.Since(start)
	return sample
}

func (sp *Species[T]) sample(stride int, attributes []int) (s lp.SpeciesSample) {
	values := make([]lp.Value, len(sp.codec))
	for _, tile := range sp.engine.own {
		agents := sp.tiles[tile]
		for i := (stride - s.Count%stride) % stride; i < len(agents); i += stride {
			for _, field := range attributes {
				sp.codec[field].encode(&values[field], sp.codec.at(&agents[i].state, field))
			}
			if sp.info.Placeless {
				s.Add(lp.Point{}, values, attributes)
			} else {
				s.Add(agents[i].at, values, attributes)
			}
		}
		s.Count += len(agents)
	}
	return s
}

func (e *engine) survey() *lp.Survey {
	survey := &lp.Survey{Stops: true}
	for _, species := range e.model.species {
		survey.Spots = species.spots(survey.Spots)
	}
	return survey
}

func (sp *Species[T]) spots(spots []lp.Spot) []lp.Spot {
	for _, tile := range sp.engine.own {
		agents := sp.tiles[tile]
		crowd := len(agents) > lp.Few
		if crowd {
			agents = agents[:1]
		}
		for _, a := range agents {
			spots = append(spots, lp.Spot{Species: sp.number, At: a.at, Crowd: crowd})
		}
	}
	return spots
}
