package flame

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A parcel carries agents and messages to all LPs, at a meeting or in a checkpoint. It is a message
// for an agent that does not exist, which the coordinator therefore sends everywhere. Stored
// checkpoints have the layout of its body.
func pack(from, cycle int, agents []*agent, messages []*message) lp.Message {
	var rows [2][]lp.Value
	for _, a := range agents {
		rows[0] = append(rows[0], row(a.memory, a.id, a.current, a.since))
	}
	for _, m := range messages {
		rows[1] = append(rows[1], row(m.values, m.board.number, m.sender.id, m.moment, m.number, m.to))
	}
	return lp.Message{To: lp.Address{ID: 1 << 52}, From: lp.Address{ID: lp.ID(from)}, Stamp: cycle, Body: lp.List(lp.List(rows[0]...), lp.List(rows[1]...))}
}

func row(values []any, head ...int) lp.Value {
	items := make([]lp.Value, 0, len(head)+len(values))
	for _, n := range head {
		items = append(items, lp.Int(n))
	}
	for _, value := range values {
		items = append(items, toValue(value))
	}
	return lp.List(items...)
}

func (m *machine) unpack(parcel lp.Message) {
	for _, r := range parcel.Body.Items[0].Items {
		a, state, since := m.byID(int(r.Items[0].Int)), int(r.Items[1].Int), int(r.Items[2].Int)
		for slot := range a.memory {
			a.memory[slot] = fromValue(r.Items[3+slot])
		}
		if m.grid.follow(a); since != a.since {
			m.enter(a, state, since)
		}
	}
	for _, r := range parcel.Body.Items[1].Items {
		b := m.boards[r.Items[0].Int]
		post := &message{b, m.byID(int(r.Items[1].Int)), int(r.Items[2].Int), int(r.Items[3].Int), int(r.Items[4].Int), nil}
		for _, v := range r.Items[5:] {
			post.values = append(post.values, fromValue(v))
		}
		b.messages = append(b.messages, post)
	}
}

// news returns what the other LPs have not been sent, and forgets it.
func (m *machine) news(withAgents bool) (agents []*agent, messages []*message) {
	if withAgents {
		agents, m.dirty = m.dirty, nil
	}
	for _, a := range agents {
		a.isDirty = false
	}
	for _, b := range m.boards {
		messages, b.unsent = append(messages, b.unsent...), nil
	}
	return agents, messages
}

// own returns the LP's agents, and their messages that are still on the boards.
func (m *machine) own() (agents []*agent, messages []*message) {
	for _, b := range m.boards {
		messages = append(messages, b.messages...)
	}
	return slices.DeleteFunc(slices.Clone(m.agents), func(a *agent) bool { return !a.owned }),
		slices.DeleteFunc(messages, func(post *message) bool { return !post.sender.owned })
}
