package plan

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/lp"
)

// conduct says what the steps of a turn can do to agents.
func (t *Turn) conduct() lp.Conduct {
	c := lp.Conduct{Known: true, Species: t.Species.Number}
	if slices.ContainsFunc(t.Writes, effects.IsPlace) {
		c.May |= lp.MayMove
	}
	if t.Creates {
		c.May |= lp.MayCreate
	}
	if t.Displaces() {
		c.May |= lp.MayDisplace
	}
	if t.Kills || len(t.WritesOthers) > 0 {
		c.May |= lp.MayAlter
	}
	return c
}

// Displaces reports whether a step may move another agent.
func (t *Turn) Displaces() bool { return slices.ContainsFunc(t.WritesOthers, effects.IsPlace) }
