// Package post has what LPs and the coordinator need for time-stamped messages: a
// [Box] that keeps them until their cycle, and the two engines of hierarchical time
// management (Ye, Wu and Jin), [Local] on each LP and [Global] in the coordinator.
package post

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A Box holds messages by stamp and recipient. The zero Box is empty.
type Box struct {
	byStamp map[int]*tray
	expired int
	spare   []*tray // emptied, so that a steady flow of messages allocates nothing
	order   []int32
}

// A tray has the messages of one stamp. Those of each recipient are chained, last first,
// by their places counted from 1.
type tray struct {
	messages []lp.Message
	previous []int32
	last     map[lp.Address]int32
}

// Add keeps a message, which it may already have.
func (b *Box) Add(m lp.Message) {
	t := b.byStamp[m.Stamp]
	if t == nil {
		t = b.newTray(m.Stamp)
	}
	t.messages, t.previous = append(t.messages, m), append(t.previous, t.last[m.To])
	t.last[m.To] = int32(len(t.messages))
}

func (b *Box) newTray(stamp int) (t *tray) {
	if b.byStamp == nil {
		b.byStamp = map[int]*tray{}
	}
	if n := len(b.spare) - 1; n >= 0 {
		t, b.spare = b.spare[n], b.spare[:n]
	} else {
		t = &tray{last: map[lp.Address]int32{}}
	}
	b.byStamp[stamp] = t
	return t
}

// Retract undoes the last Add for a stamp, unless that has expired.
func (b *Box) Retract(stamp int) {
	if t := b.byStamp[stamp]; t != nil && len(t.messages) > 0 {
		n := len(t.messages) - 1
		t.last[t.messages[n].To] = t.previous[n]
		t.messages, t.previous = t.messages[:n], t.previous[:n]
	}
}

// Read appends an agent's messages for a cycle, once each and in the order of reading:
// by the turn in which they were sent, then by sender, then as the sender sent them.
func (b *Box) Read(out []lp.Message, to lp.Address, stamp int) []lp.Message {
	t := b.byStamp[stamp]
	if t == nil {
		return out
	}
	b.order = b.order[:0]
	for place := t.last[to]; place > 0; place = t.previous[place-1] {
		b.order = append(b.order, place-1)
	}
	slices.SortFunc(b.order, func(i, j int32) int { return compare(&t.messages[i], &t.messages[j]) })
	for k, i := range b.order {
		if k == 0 || compare(&t.messages[b.order[k-1]], &t.messages[i]) != 0 {
			out = append(out, t.messages[i])
		}
	}
	return out
}

func compare(a, b *lp.Message) int {
	return cmp.Or(a.Turn-b.Turn, a.From.Species-b.From.Species, cmp.Compare(a.From.ID, b.From.ID), a.Number-b.Number)
}

// Forward appends copies of all the messages for an agent that has changed LP.
func (b *Box) Forward(out []lp.Message, to lp.Address) []lp.Message {
	start := len(out)
	for _, stamp := range slices.Sorted(maps.Keys(b.byStamp)) {
		out = b.Read(out, to, stamp)
	}
	for i := start; i < len(out); i++ {
		out[i].Forwarded = true
	}
	return out
}

// All returns every message, once each.
func (b *Box) All() (all []lp.Message) {
	for _, stamp := range slices.Sorted(maps.Keys(b.byStamp)) {
		t := b.byStamp[stamp]
		for i, m := range t.messages {
			if t.previous[i] == 0 {
				all = b.Read(all, m.To, stamp)
			}
		}
	}
	return all
}

// Expire drops the messages for the cycles before the given one.
func (b *Box) Expire(cycle int) {
	if cycle <= b.expired {
		return
	}
	b.expired = cycle
	for stamp, t := range b.byStamp {
		if stamp < cycle {
			clear(t.last)
			t.messages, t.previous, b.spare = t.messages[:0], t.previous[:0], append(b.spare, t)
			delete(b.byStamp, stamp)
		}
	}
}
