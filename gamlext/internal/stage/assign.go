package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// targetOf returns what a statement changes, or nil.
func targetOf(s *syntax.Stmt) *syntax.Expr {
	switch s.Keyword {
	case syntax.Assignment:
		return s.Expr
	case "add", "remove", "put":
		return s.FacetValue("to", "from", "in")
	}
	return nil
}

// variableOf strips the indices from a target such as x.items[2].
func variableOf(target *syntax.Expr) *syntax.Expr {
	for target = target.Bare(); target.Kind == syntax.Index; {
		target = target.Args[0].Bare()
	}
	return target
}

// splitMember takes apart `owner.member` or `member of owner`.
func splitMember(e *syntax.Expr) (owner, member *syntax.Expr) {
	switch {
	case e.Kind == syntax.Dot:
		return e.Args[0], e.Args[1].Bare()
	case e.Kind == syntax.Binary && e.Op == "of":
		return e.Args[1], e.Args[0].Bare()
	}
	return nil, e
}

// attributeOf returns the last name in a target.
func attributeOf(target *syntax.Expr) *syntax.Expr {
	_, member := splitMember(variableOf(target))
	return member
}

func (w *walker) assignment(f frame, s *syntax.Stmt) {
	target := targetOf(s)
	if target == nil {
		return
	}
	variable := variableOf(target)
	inPlace := s.Op != "<-" || variable != target.Bare()
	of, member := splitMember(variable)
	if l, turn := f.scope.lookup(member.Op); l != nil && of == nil {
		if turn != nil {
			w.refuse(f, s.Span, unsafeAsk, "the agents change the world's variable %s", l.name)
		}
		w.name(f, member)
		w.fill(f, s, l.holder, l.typ, inPlace)
		return
	}

	owner, attr := w.resolve(f, member.Op)
	if of != nil {
		owner = w.expr(f, of)
		attr = owner.attr(member.Op)
	}
	if attr == nil || member.Kind != syntax.Name || variable != target.Bare() && w.Find(attr.Type.Name) != nil {
		w.refuse(f, s.Span, notUnderstood, "the assignment to %s", excerpt(target.Span))
		return
	}
	if total := w.total(attr.Name); owner.isWorld() && total >= 0 && f.mode == inAgent && w.contribute(f, s, total) {
		return
	}
	if owner.isWorld() && f.mode == inAgent {
		w.noteTotal(s, attr)
	}
	w.fill(f, s, store{attr.Name, owner.isWorld()}, attr.Type, inPlace)
	w.write(f, s.Span, owner, attr)
	if !owner.isWorld() {
		w.track(f, s, of, owner, attr.Name)
	} else if total := w.total(attr.Name); total >= 0 && f.mode == inWorld {
		w.wrap(s.Span, guarding, func(inner string) string { return fmt.Sprintf("if world.gp_drain_%d() { %s }", total, inner) })
	}
}

// fill walks the values that a statement puts into a holder.
func (w *walker) fill(f frame, s *syntax.Stmt, h holder, t *syntax.Type, inPlace bool) {
	if !inPlace {
		w.keep(f, h, t, s.Value, w.expr(f, s.Value))
		return
	}
	target := targetOf(s).Bare()
	parts := []*syntax.Expr{s.Value}
	if s.Keyword != syntax.Assignment {
		parts = []*syntax.Expr{s.Expr}
		for _, facet := range s.Facets {
			if facet.Value != targetOf(s) {
				parts = append(parts, facet.Value)
			}
		}
	}
	depth := int(truth(s.Op != "<-"))
	for ; target.Kind == syntax.Index; target = target.Args[0].Bare() {
		parts = append(parts, target.Args[1:]...)
		depth += min(1, len(target.Args)-1)
	}
	for _, part := range parts {
		if part != nil {
			v := w.expr(f, part)
			if item := element(t); isScalar(item) && t.Name != "map" && !isContainer(v.typ) {
				v = w.convert(f, part, v, item)
			}
			v.aliases = nil
			w.keep(f, h, unknownType, part, v)
		}
	}
	if f.mode != inInit {
		w.mutated = append(w.mutated, mutation{h, s.Span, depth > 1})
	}
}

// write records that an attribute changes, and refuses what cannot be split.
func (w *walker) write(f frame, at syntax.Span, owner value, attr *model.Attr) {
	if attr == nil {
		return
	}
	for _, s := range owner.kinds {
		if own := s.Attr(attr.Name); own != nil {
			w.bounds(enter(f, owner, s), own)
		}
		switch {
		case f.mode == inInit || owner.role == fresh:
			w.add(initialised, s, attr.Name)
			continue
		case f.mode == inGather:
			w.refuse(f, at, impureAggregate, "it changes %s", attr.Name)
		case s.IsWorld() && f.mode == inAgent:
			w.refuse(f, at, agentWritesGlobal, "%s", attr.Name)
		case s.IsWorld() && !isWritable(attr):
			w.refuse(f, at, notUnderstood, "a change of %s during the run", attr.Name)
		case s.IsWorld():
		case f.mode == inWorld && !w.replicated[s]:
			w.refuse(f, at, worldTouchesAgent, "%s", excerpt(at))
		case f.mode == inAgent && w.replicated[s]:
			w.conflicts[s] = true
		case f.mode == inAgent && owner.role == actor:
			f.phase.writes = union(f.phase.writes, []string{attr.Name})
		case f.mode == inAgent:
			f.phase.writesOthers = union(f.phase.writesOthers, []string{attr.Name})
		}
		w.add(written, s, attr.Name)
		w.add(changes, s, "")
	}
	if isPlace(attr.Name) && f.mode != inInit {
		w.mutated = append(w.mutated, mutation{store{name: "shape"}, at, false})
	}
}

func isPlace(attr string) bool { return attr == "location" || attr == "shape" }

func isWritable(global *model.Attr) bool {
	return len(global.Decls) > 0 && !slices.Contains([]string{"step", "seed", "rng", "shape", "location", "starting_date"}, global.Name)
}

// bounds walks the facets that GAMA evaluates at each assignment.
func (w *walker) bounds(f frame, attr *model.Attr) {
	for _, key := range []string{"min", "max", "among"} {
		if bound := attr.Facet(key); bound != nil && w.firstVisit(f, bound) {
			w.expr(f, bound)
		}
	}
}

// track surrounds a statement that changes another agent: before it, the check
// that the agent is in reach; after it, the note that the band has changed. The
// acting agent and newborns need neither, as the library looks after them.
func (w *walker) track(f frame, s *syntax.Stmt, of *syntax.Expr, owner value, attr string) {
	if f.mode != inAgent || owner.role != other {
		return
	}
	check := w.mustCheck(f, s.Span, owner, attr) && !f.isCleared(of)
	if isPlace(attr) && slices.Contains(owner.kinds, f.phase.species) {
		w.refuse(f, s.Span, movesPeer, "%s", excerpt(s.Span))
	}
	if of != nil && w.Find(owner.typ.Name) == nil {
		w.refuse(f, s.Span, notUnderstood, "the species of %s", excerpt(of.Span))
	}
	whole := slices.ContainsFunc(owner.kinds, w.mobile)
	if f.phase.looks = f.phase.looks || isPlace(attr); !whole {
		w.dirtied = union(w.dirtied, []string{attr})
	}

	agent := "self"
	var receiver func() string
	if of != nil && isSimple(of) {
		agent = of.Text()
	} else if of != nil {
		agent = "gp_target"
		// The edits of the receiver move with it, in front of the statement.
		receiver = func() string { return w.textBelow(of.Span, bookkeeping) }
		w.wrap(of.Span, bookkeeping, func(string) string { return agent })
	}
	w.wrap(s.Span, bookkeeping, func(inner string) string {
		switch {
		case isPlace(attr):
			inner += " if gp_acting { ask " + agent + " { do gp_displace(); } }"
		case whole:
			inner += " if gp_band and " + agent + ".gp_shared { ask " + agent + " { do gp_mark(); } }"
		default:
			inner += fmt.Sprintf(" if gp_band and %s.gp_shared { gp_dirty_%s << %[1]s; }", agent, attr)
		}
		if check {
			inner = "if " + w.inReach(agent, owner) + " {} " + inner
		}
		if receiver != nil {
			return fmt.Sprintf("if true { %s gp_target <- %s; %s }", owner.typ, receiver(), inner)
		}
		return inner
	})
}

// contribute turns `total <- total + x` into a contribution, if s has such a form.
func (w *walker) contribute(f frame, s *syntax.Stmt, total int) bool {
	t := w.options.Totals[total]
	term, sign := termOf(s, t)
	if term == nil {
		return false
	}
	v := w.expr(f, term)
	w.add(written, w.World, t.Name)
	if w.World.Attr(t.Name).Type.Name == "int" && v.typ.Name != "int" {
		w.refuse(f, s.Span, agentWritesGlobal, "the int %s is rounded at each addition; make it a float, or add int(...)", t.Name)
	}
	w.wrap(s.Span, bookkeeping, func(inner string) string {
		x := sign + "(" + w.text(term.Span) + ")"
		text := fmt.Sprintf("gp_terms_%d << %s;", total, x)
		switch {
		case t.Combine == "and" || t.Combine == "or":
			text = fmt.Sprintf("gp_terms_%d << (%s ? 1.0 : 0.0);", total, x)
		case v.typ.Name == "int" && (t.Combine == "sum" || t.Combine == "count"):
			text = fmt.Sprintf("gp_whole_%d <- gp_whole_%[1]d + %s;", total, x)
		}
		if len(w.modes[s]) > 1 {
			return "if gp_acting { " + text + " } else { " + inner + " }"
		}
		return text
	})
	return true
}

// termOf returns the x of `total <- total + x` and the like, or nil.
func termOf(s *syntax.Stmt, t Total) (term *syntax.Expr, sign string) {
	if s.Op != "<-" {
		return nil, ""
	}
	e, op := s.Value.Bare(), t.Combine
	if op == "sum" || op == "count" {
		op = "+"
	}
	if op == "or" && e.IsName("true") || op == "and" && e.IsName("false") {
		return e, ""
	}
	args := e.Args
	if len(args) == 1 && args[0].Kind == syntax.List {
		args = args[0].Args
	}
	isTotal := func(e *syntax.Expr) bool { return e.Bare().Text() == s.Expr.Bare().Text() }
	switch {
	case len(args) != 2 || e.Kind != syntax.Binary && e.Kind != syntax.Call:
	case e.Op == "-" && op == "+" && isTotal(args[0]):
		return args[1], "-"
	case e.Op == op && isTotal(args[0]):
		return args[1], ""
	case e.Op == op && isTotal(args[1]):
		return args[0], ""
	}
	return nil, ""
}
