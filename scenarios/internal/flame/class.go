package flame

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

func (r *reader) readClass(n *node) {
	name, next, total := r.name(n), 1, 0
	base := &class{species: &species{name: name, number: len(r.species)}}
	for _, c := range r.classes {
		if c.exception {
			continue
		} else if next, total = max(next, c.first+c.count), total+c.count; c.name == name {
			base = c
		}
	}
	if base.number == len(r.species) {
		r.species = append(r.species, base.species)
	}
	c := r.inherit(base, n)
	c.count, c.first = r.whole(n.child("number"), 1, 0, maxAgents), r.whole(n.child("startID"), next, 0, maxID)
	if c.group = r.whole(n.child("groupID"), none, 0, maxID); total+c.count > maxAgents {
		r.add(n.line, "the model has more than %d agents", maxAgents)
	}
	for _, other := range r.classes {
		if id := max(c.first, other.first); !other.exception && id < min(c.first+c.count, other.first+other.count) {
			r.add(cmp.Or(n.child("startID"), n).line, "duplicate id: %d is already in the class on line %d, whose ids are %d to %d", id, other.line, other.first, other.first+other.count-1)
		}
	}
	r.classes = append(r.classes, c)
	lines := map[int]int{}
	for _, x := range r.some(n.child("exception"), "xagent") {
		e, id := r.inherit(c, x), x.child("ID")
		e.exception, e.group, e.count, e.first = true, c.group, 1, r.whole(id, none, c.first, c.first+c.count-1)
		if lines[e.first] > 0 {
			r.add(id.line, "duplicate id: %d already has the exception on line %d", e.first, lines[e.first])
		}
		if lines[e.first], r.classes = x.line, append(r.classes, e); len(r.classes) > 10*maxNames {
			r.add(x.line, "the model has more than %d classes and exceptions", 10*maxNames)
			return
		}
	}
}

// inherit returns a class that has what an element gives, and the rest from base. Variables, states
// and functions are replaced by name.
func (r *reader) inherit(base *class, n *node) *class {
	c := &class{
		species: base.species, line: n.line, memory: map[int]any{}, initNode: cmp.Or(n.child("initFunction"), base.initNode),
		stateList: slices.Clone(base.stateList), functions: slices.Clone(base.functions),
	}
	maps.Copy(c.memory, base.memory)
	r.readVariables(&c.record, n.child("memory"), func(slot int, value any) { c.memory[slot] = value })
	seen := map[string]int{}
	for _, s := range r.some(n.child("states"), "state") {
		if !r.unique(seen, s) {
			continue
		} else if !slices.Contains(c.states, r.name(s)) {
			c.states = append(c.states, r.name(s))
		}
		own := state{slices.Index(c.states, r.name(s)), forever, s.line}
		if maintain := s.child("maintain"); !strings.EqualFold(strings.TrimPrefix(maintain.word(), "+"), "inf") {
			own.maintain = r.whole(maintain, forever, 0, forever-1)
		}
		c.stateList = replace(c.stateList, own, func(old state) bool { return old.number == own.number })
	}
	clear(seen)
	for _, element := range r.some(n.child("functions"), "function") {
		f := &function{node: element, name: r.name(element), species: c.species, place: len(r.passes)}
		if len(r.passes) == maxNames {
			r.add(element.line, "the model has more than %d functions", maxNames)
		} else if r.unique(seen, element) {
			c.functions, r.passes = replace(c.functions, f, func(old *function) bool {
				if old.name == f.name {
					f.place = old.place
				}
				return old.name == f.name
			}), append(r.passes, f)
		}
	}
	if max(len(c.names), len(c.states)) > maxNames {
		r.add(n.line, "%s has more than %d variables or states", c.name, maxNames)
	}
	return c
}

// replace puts an item in the place of the one that it matches, or else at the end.
func replace[T any](items []T, item T, matches func(T) bool) []T {
	i := slices.IndexFunc(items, matches)
	if i < 0 {
		return append(items, item)
	}
	items[i] = item
	return items
}
