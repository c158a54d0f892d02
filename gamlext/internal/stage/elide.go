package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// A check that an agent is in reach costs several times the read that it guards. This file
// leaves out the checks that another one implies. That holds only for agents that never move.

// elisions is what one walk has learnt about such checks.
type elisions struct {
	guarded map[*syntax.Expr]bool // the names of frozen agents that have a check
	trusted map[*syntax.Expr]bool // those to write without it, for the moment
	varied  map[*syntax.Expr]bool // the iterators whose list has no span in some context
	// spans has, by the root of a family, the lists whose furthest member each agent notes.
	spans map[*model.Species][]string
}

// callsNothing reports whether e runs none of the model's code, and no iterator.
func (w *walker) callsNothing(e *syntax.Expr) bool {
	ok := true
	e.Walk(func(e *syntax.Expr) {
		computed := func(s *model.Species) bool { return w.isComputed(s, e) }
		ok = ok && !iterators[e.Op] && e.Op != "list_with" && queryTests[e.Op] == "" && !computed(w.World) && !slices.ContainsFunc(w.Species, computed)
	})
	return ok
}

// clearedBy returns the names that the condition of an if is sure to check, and that mean
// the same agent throughout its blocks.
func (w *walker) clearedBy(s *syntax.Stmt) (names []string) {
	var visit func(e *syntax.Expr)
	visit = func(e *syntax.Expr) {
		if w.guarded[e] && e.Op != "each" {
			names = append(names, e.Op)
		}
		args := e.Args
		if e.Kind == syntax.Ternary || e.Op == "and" || e.Op == "or" {
			args = args[:min(1, len(args))]
		}
		for _, arg := range args {
			visit(arg)
		}
	}
	if condition := operand(s); condition != nil {
		visit(condition)
	}
	s.Walk(func(s *syntax.Stmt) {
		changed, simple := s.Name, s.Keyword == "if" || s.Keyword == "return" || s.Type != nil && s.Block == nil && s.Expr == nil
		if target := targetOf(s); target != nil {
			changed, simple = attributeOf(target).Op, true
		}
		s.WalkExprs(func(e *syntax.Expr) { simple = simple && w.callsNothing(e) })
		names = slices.DeleteFunc(names, func(name string) bool { return name == changed || !simple })
	})
	return names
}

func (f frame) isCleared(agent *syntax.Expr) bool {
	return agent != nil && agent.Kind == syntax.Name && slices.Contains(f.cleared, agent.Op)
}

// span gives an iterator over a list that never changes, such as a cell's neighbours, one
// check for the whole list. Where that fails, the elements are checked as they are used.
func (w *walker) span(f frame, e *syntax.Expr, each value) {
	list := e.Args[0].Bare()
	if list.Kind == syntax.Call && list.Op == "shuffle" && len(list.Args) == 1 {
		list = list.Args[0].Bare()
	}
	of, member := splitMember(list)
	elements := w.guardedElements(e.Args[1])
	owner, name := w.spanOwner(f, of, member)
	if f.mode != inAgent || len(elements) == 0 || owner == nil || !all(each.kinds, w.frozen) {
		w.varied[e] = w.varied[e] || f.mode == inAgent
		return
	}
	root := owner.Lineage()[0]
	w.spans[root] = union(w.spans[root], []string{member.Op})
	w.wrap(e.Span, replacement, func(checked string) string {
		if w.varied[e] {
			return checked
		}
		w.trusted = elements
		defer func() { w.trusted = nil }()
		return fmt.Sprintf("((gp_acting and %s != nil and !dead(%[1]s) and %s + %[1]s.gp_span_%[3]s <= gp_reach) ? (%s) : (%s))",
			name, w.fromStart(name+".gp_at"), member.Op, w.inside(e.Span), checked)
	})
}

// guardedElements returns the uses of an iterator's element that have a check.
func (w *walker) guardedElements(body *syntax.Expr) map[*syntax.Expr]bool {
	elements, name := map[*syntax.Expr]bool{}, "each"
	if body.Kind == syntax.Paren && len(body.Args) == 1 && body.Labels[0] != "" {
		name = body.Labels[0]
	}
	if w.callsNothing(body) {
		body.Walk(func(e *syntax.Expr) {
			if w.guarded[e] && e.Op == name {
				elements[e] = true
			}
		})
	}
	return elements
}

// spanOwner returns the species of the agent that has a list, and the agent's name, if
// neither its place nor the list ever changes.
func (w *walker) spanOwner(f frame, of, member *syntax.Expr) (*model.Species, string) {
	owner, name := f.self, "self"
	switch {
	case member.Kind != syntax.Name || of == nil && f.scope.find(member.Op) != nil:
		return nil, ""
	case of != nil && (of.Kind != syntax.Name || of.Op == "each" || w.Find(of.Op) != nil || !w.callsNothing(of)):
		return nil, ""
	case of != nil:
		owner, name = w.name(f, of), of.Op
	}
	s := w.Find(owner.typ.Name)
	if s == nil || !all(s.Lineage()[0].Family, func(s *model.Species) bool {
		attr := s.Attr(member.Op)
		return attr != nil && attr.Function() == nil && attr.Type.Name == "list" && w.Find(element(attr.Type).Name) != nil &&
			w.frozen(s) && !w.replicated[s] && w.fixed(s, member.Op)
	}) {
		return nil, ""
	}
	return s, name
}
