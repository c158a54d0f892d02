package flame

import "slices"

// A ticket is good for as long as its agent stays in the state that it was in.
type ticket struct {
	*agent
	issued int
}

func (t ticket) void() bool { return t.issued != t.since }

// waiting has the agents that a function may come to run for. A pass looks only at those
// whose time has come or for whom there is a message.
type waiting struct {
	timers map[int][]ticket // by cycle
	// ready has those with no count: tried in every cycle if the function has no inputs, and
	// otherwise when a message comes that is for anybody.
	ready []ticket
	kept  int // the length of ready when it was last swept
}

func (w *waiting) sweep() []ticket {
	w.ready = slices.DeleteFunc(w.ready, ticket.void)
	w.kept = len(w.ready)
	return w.ready
}

// runs reports whether this LP runs a function for an agent.
func (f *function) runs(a *agent) bool { return a.owned || f.serial }

// enrol gives an agent a ticket for each function of the state that it has entered.
func (m *machine) enrol(a *agent) {
	if a.owned {
		m.tally[a.column+a.current]++
	}
	for _, f := range a.rules[a.current] {
		switch count := a.counts[f]; {
		case !f.runs(a):
		case count != anyCount:
			due := m.entered(a) + count
			f.timers[due] = append(f.timers[due], ticket{a, a.since})
		default:
			if f.ready = append(f.ready, ticket{a, a.since}); len(f.ready) > 2*f.kept+64 {
				f.sweep()
			}
		}
	}
}

// due returns the agents to try in a pass, by id.
func (m *machine) due(f *function, mail []delivery) (agents []*agent) {
	tickets := f.timers[m.cycle]
	delete(f.timers, m.cycle)
	if len(f.inputs) == 0 || slices.ContainsFunc(mail, func(d delivery) bool { return len(d.toAll) > 0 }) {
		tickets = append(tickets, f.sweep()...)
	}
	for _, t := range tickets {
		if !t.void() {
			agents = append(agents, t.agent)
		}
	}
	wake := func(a *agent) {
		if count, has := a.counts[f]; has && count == anyCount && a.current == f.from && f.runs(a) {
			agents = append(agents, a)
		}
	}
	for _, d := range mail {
		for a := range d.toAgent {
			wake(a)
		}
		for group := range d.toGroup {
			for _, member := range m.groups[group] {
				wake(member.(*agent))
			}
		}
	}
	slices.SortFunc(agents, compareAgents)
	return slices.Compact(agents)
}
