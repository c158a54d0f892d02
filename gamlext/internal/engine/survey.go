package engine

import (
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
)

func (e *Engine) survey() *lp.Survey {
	survey := &lp.Survey{Stops: true}
	for _, h := range e.herds {
		if !h.Acts || h.pens == nil {
			continue
		}
		for _, tile := range e.ownTiles {
			survey.Spots = h.pens[tile].spots(survey.Spots, h.Number)
		}
	}
	return survey
}

// spots appends the places of a pen's agents, or one for all if there are many.
func (p *pen) spots(spots []lp.Spot, species int) []lp.Spot {
	first := len(spots)
	for _, list := range [...][]*value.Agent{p.settled, p.arrived[0], p.arrived[1], p.arrived[2], p.arrived[3]} {
		for _, a := range list {
			if a == nil {
				continue
			} else if len(spots)-first == lp.Few {
				spots[first].Crowd = true
				return spots[:first+1]
			}
			spots = append(spots, lp.Spot{Species: species, At: a.Filed})
		}
	}
	return spots
}

// departed reports whether a step of this grant has put an agent on another LP's tile.
func (e *Engine) departed() bool {
	for _, w := range e.crew.workers {
		for _, c := range w.changed {
			if a := c.agent; !a.Dead && !e.owns(a.Filed) && (c.fate == lp.Created || a.Filed != c.from) {
				return true
			}
		}
	}
	return false
}
