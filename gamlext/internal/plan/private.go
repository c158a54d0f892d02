package plan

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/lp"
)

// IsPrivate reports whether the steps of a turn change only what no other step of it uses. They
// then give one result in any order.
func (p *Plan) IsPrivate(t *Turn) bool {
	found := p.Effects.Turns[t.Number]
	// Whether another agent is in reach depends on its place, and on whether it lives.
	shifts := found.Leaves || slices.ContainsFunc(t.Writes, effects.IsPlace)
	return !t.Creates && !found.Kills && len(t.WritesOthers) == 0 && !slices.ContainsFunc(found.Accesses, func(a effects.Access) bool {
		return a.From != effects.Own && a.Species.Species == t.Species.Species && (shifts || a.Attr == "" || slices.Contains(t.Writes, a.Attr))
	})
}

// addShortcuts says what the turns can do without.
func (p *Plan) addShortcuts() {
	for i, t := range p.Turns {
		found := p.Effects.Turns[i]
		t.Private, t.Draws = p.IsPrivate(t) && !found.Says, found.Draws
	}
	for _, found := range p.Effects.Queries {
		q := p.Queries[found.Site]
		q.Unordered, q.Unshuffled = found.Unordered, found.Unshuffled
		for _, t := range found.Turns {
			// Putting a stream back takes as long as all the draws since it was seeded.
			p.Turns[t.Number].Draws = p.Turns[t.Number].Draws || !q.Unshuffled
		}
	}
}

// In returns the turn as an LP plans it for a cycle.
func (t *Turn) In(cycle int) lp.Turn {
	info := &t.Species.Info
	return lp.Turn{Cycle: cycle, Reach: info.Reach(), Lookahead: info.Lookahead, Private: t.Private, Conduct: t.conduct()}
}
