package flame

import (
	"context"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// attributes returns a species' columns, which leave out the position.
func (s *species) attributes() []string {
	names := slices.DeleteFunc(slices.Clone(s.names), func(name string) bool { return min(s.x, s.y) >= 0 && (name == "x" || name == "y") })
	return slices.Sorted(slices.Values(append(names, "state", "stateCount")))
}

// values gives some of an agent's attributes, in into.
func (p *process) values(into []lp.Value, a *agent, names []string) []lp.Value {
	into = into[:0]
	for _, name := range names {
		value, _ := field(a, name)
		if name == "stateCount" {
			value = max(0, p.cycle-p.entered(a))
		}
		into = append(into, toValue(value))
	}
	return into
}

func (p *process) Collect(context.Context) (state lp.State, err error) {
	for _, s := range p.species {
		names := s.attributes()
		for _, member := range s.members {
			if a := member.(*agent); a.owned {
				state.Agents = append(state.Agents, lp.Agent{
					Species: s.number, ID: lp.ID(a.id), At: a.at(), Load: func(into []lp.Value) []lp.Value { return p.values(into, a, names) },
				})
			}
		}
	}
	p.cycle = p.agenda.last - 1 // which a resumed LP may not have run itself
	return state, nil
}

func (p *process) sample(peek lp.Peek) []lp.SpeciesSample {
	samples := make([]lp.SpeciesSample, len(p.species))
	var values []lp.Value
	for i, s := range p.species {
		sample, names, own := &samples[i], s.attributes(), 0
		for _, count := range p.tally[s.column:][:len(s.states)] {
			own += count
		}
		for _, member := range s.members {
			if a := member.(*agent); a.owned {
				if sample.Count++; (sample.Count-1)%peek.Stride(own) == 0 {
					values = p.values(values, a, names)
					sample.Add(a.at(), values, peek.Attributes[i])
				}
			}
		}
	}
	return samples
}
