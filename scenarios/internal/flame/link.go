package flame

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/lp"
)

// link compiles the functions, now that every name is known, and checks how they fit together.
func (r *reader) link() {
	if r.full() {
		return
	}
	for _, s := range r.species {
		s.x, s.y, s.column = s.slot("x"), s.slot("y"), len(r.columns)
		for _, name := range s.states {
			r.columns = append(r.columns, s.name+"_"+name)
		}
	}
	for _, f := range r.passes {
		r.compileFunction(f)
	}
	inits := map[*node]script{}
	for _, c := range r.classes {
		if _, done := inits[c.initNode]; !done {
			inits[c.initNode] = r.newScope(c.species, nil).script(c.initNode, &c.record)
		}
		c.init = inits[c.initNode]
		r.linkClass(c)
	}
	for _, f := range r.passes {
		r.settleAccess(f)
	}
	r.order()
}

func (r *reader) state(s *species, n *node) int {
	number := slices.Index(s.states, n.word())
	if n != nil && number < 0 {
		r.unknown(n.line, "state", n.word(), s.states)
	}
	return number
}

func (r *reader) message(n *node) *board {
	name := n.child("messageName")
	b := r.board(name.word())
	if b == nil {
		var known []string
		for _, b := range r.boards {
			known = append(known, b.name)
		}
		r.unknown(name.line, "message", name.word(), known)
	}
	return b
}

func (r *reader) compileFunction(f *function) {
	n := f.node
	f.from, f.to = r.state(f.species, n.child("currentState")), r.state(f.species, n.child("nextState"))
	f.count = r.whole(n.child("currentStateCount"), anyCount, 0, forever-1)
	if flag := n.child("readonly"); flag != nil {
		v, err := lp.Text(flag.word()).As(lp.KindBool)
		if f.readonly = v.Int != 0; err != nil {
			r.add(flag.line, "<readonly>: %v", err)
		}
	}
	s := r.newScope(f.species, f)
	for _, element := range r.some(n.child("inputs"), "input") {
		if b := r.message(element); b != nil {
			f.inputs = append(f.inputs, r.compileInput(f, b, element))
		}
	}
	for _, in := range f.inputs {
		s.define(in.board.name, listType)
	}
	f.condition, f.body = s.optional(n.child("condition")), s.script(n.child("body"), &f.species.record)
	for _, element := range r.some(n.child("outputs"), "output") {
		if b := r.message(element); b != nil {
			inner := s.inner()
			f.outputs = append(f.outputs, output{
				b, inner.optional(element.child("condition")), inner.optional(element.child("to")), inner.script(element.child("body"), &b.record), element.line,
			})
		}
	}
}

func (r *reader) compileInput(f *function, b *board, n *node) input {
	filter, s := n.child("filter"), r.newScope(f.species, f)
	s.define("m", anyType)
	in := input{b, cmp.Or(filter.child("from").word(), fromAll), none, s.optional(filter.child("condition"))}
	if slices.ContainsFunc(f.inputs, func(other input) bool { return other.board == b }) {
		r.add(n.line, "%s already takes %s", f.name, b.name)
	}
	if known := []string{fromAll, fromGroup, fromSelf}; !slices.Contains(known, in.from) {
		r.unknown(filter.child("from").line, "sender", in.from, known)
	}
	if n := filter.child("range"); n != nil {
		if in.radius, _ = r.constant(n, lp.KindFloat).(float64); in.radius < 0 || min(f.species.x, f.species.y) < 0 {
			r.add(n.line, "a range cannot be negative, and needs x and y in the memory of %s", f.species.name)
		}
		b.ranged = true
	}
	b.read = true
	return in
}

// linkClass files a class's functions by state, and checks that each state can end when it must.
func (r *reader) linkClass(c *class) {
	if len(c.stateList) == 0 {
		r.add(c.line, "%s needs <states>", c.name)
	}
	c.rules, c.counts = make([][]*function, len(c.states)), map[*function]int{}
	for _, f := range c.functions {
		for _, end := range []int{f.from, f.to} {
			if end >= 0 && c.state(end).line == 0 {
				r.add(f.node.line, "unknown state: the class on line %d has %s, but not its state %q", c.line, f.name, c.states[end])
			}
		}
		if f.from < 0 {
			continue
		}
		maintain, count := c.state(f.from).maintain, f.count
		if count == anyCount && maintain != forever && f.certain() {
			count = maintain
		} else if count > maintain {
			r.add(f.node.child("currentStateCount").line, "%s can never run, since %s ends after %d cycles", f.name, c.states[f.from], maintain)
		}
		f.users, c.counts[f], c.rules[f.from] = append(f.users, c), count, append(c.rules[f.from], f)
		c.listens = c.listens || slices.ContainsFunc(f.inputs, func(in input) bool { return in.radius != none })
	}
	for _, s := range c.stateList {
		if s.maintain != forever && !slices.ContainsFunc(c.rules[s.number], func(f *function) bool { return f.certain() && c.counts[f] == s.maintain }) {
			r.add(s.line, "%s ends after %d cycles, so it needs a function for that time, with a <nextState> and with no condition and no inputs", c.states[s.number], s.maintain)
		}
	}
}

// state returns one with no line if the class lacks it.
func (c *class) state(number int) state {
	if i := slices.IndexFunc(c.stateList, func(s state) bool { return s.number == number }); i >= 0 {
		return c.stateList[i]
	}
	return state{number, forever, 0}
}

// certain reports whether a function always ends its state, as an internal transition does.
func (f *function) certain() bool {
	return f.node.child("nextState") != nil && f.node.child("condition").word() == "" && len(f.inputs) == 0
}

// settleAccess enforces what can be seen of groupID, and works out what a pass needs.
func (r *reader) settleAccess(f *function) {
	takesGroup := slices.ContainsFunc(f.inputs, func(in input) bool { return in.from == fromGroup })
	for _, c := range f.users {
		if c.group == none && (f.byGroup > 0 || takesGroup) {
			r.add(cmp.Or(f.byGroup, f.node.line), "%s uses its group, but the class on line %d has no <groupID>", f.name, c.line)
		} else if c.group != none && f.bySpecies > 0 && !f.readonly {
			r.add(f.bySpecies, "agents() reaches beyond group %d; use group(), or make %s readonly", c.group, f.name)
		}
		f.serial = f.serial || c.group == none && !f.readonly && f.byID+f.bySpecies > 0
	}
	f.looksFar = f.serial || f.readonly && f.byID+f.bySpecies > 0
	for _, in := range f.inputs {
		in.board.shared = in.board.shared || f.serial || in.from == fromAll
	}
	for _, out := range f.outputs {
		if assigns := out.body.assigns; out.board.ranged && (f.species.x < 0 && !assigns("x") || f.species.y < 0 && !assigns("y")) {
			r.add(out.line, "%s is read within a range, so it needs an x and a y, and %s has none", out.board.name, f.species.name)
		}
	}
}

// order keeps the functions in the order of the file, but puts those that leave a state at once
// after all that enter it.
func (r *reader) order() {
	before := map[*function][]*function{}
	for _, c := range r.classes {
		for _, f := range c.functions {
			for i := 0; f.from >= 0 && f.to >= 0 && i < len(c.rules[f.to]); i++ {
				if g := c.rules[f.to][i]; (c.counts[g] == 0 || c.state(f.to).maintain == 0) && !slices.Contains(before[g], f) {
					before[g] = append(before[g], f)
				}
			}
		}
	}
	left := slices.SortedStableFunc(slices.Values(r.passes), func(a, b *function) int { return a.place - b.place })
	placed := map[*function]bool{}
	pending := func(f *function) bool { return !placed[f] }
	for r.passes = nil; len(left) > 0; {
		i := slices.IndexFunc(left, func(f *function) bool { return !slices.ContainsFunc(before[f], pending) })
		if i < 0 {
			r.reportLoop(left[0], func(f *function) *function { return before[f][slices.IndexFunc(before[f], pending)] })
			return
		}
		left[i].rank, placed[left[i]], r.passes = len(r.passes), true, append(r.passes, left[i])
		left = slices.Delete(left, i, i+1)
	}
}

func (r *reader) reportLoop(f *function, previous func(*function) *function) {
	var path []*function
	for ; !slices.Contains(path, f); f = previous(f) {
		path = append(path, f)
	}
	loop := path[slices.Index(path, f):]
	slices.Reverse(loop)
	first := slices.Index(loop, slices.MinFunc(loop, func(a, b *function) int { return a.node.line - b.node.line }))
	var names []string
	for _, f := range slices.Concat(loop[first:], loop[:first+1]) {
		names = append(names, f.species.states[f.from])
	}
	r.add(loop[first].node.line, "a cycle of zero-time states would never end: %s; let one of them last a cycle", strings.Join(names, " -> "))
}
