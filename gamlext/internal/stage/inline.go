package stage

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// Calling an action costs GAMA as much as several statements. So where a routine's
// body means the same in place of the call, it is put there.

// inlinable reports whether a routine of a species can run as a mere block, among
// the local variables of a scope.
func inlinable(s *model.Species, routine *syntax.Stmt, around *scope) bool {
	ok := s.Parent == nil && len(s.Family) == 1 && routine.Block != nil && len(routine.Params) == 0
	captured := func(e *syntax.Expr) { ok = ok && (e.Kind != syntax.Name || around.find(e.Op) == nil) }
	routine.Walk(func(stmt *syntax.Stmt) {
		ok = ok && !slices.Contains([]string{"return", "break", "continue"}, stmt.Keyword) && around.find(stmt.Name) == nil
		stmt.WalkExprs(captured)
	})
	return ok
}

// inline replaces `do action;` in a reflex. Calls from actions stay, which rules
// out recursion.
func (w *walker) inline(f frame, call *syntax.Stmt, name string) {
	s := f.self.kinds[0]
	if action := s.Action(name); f.mode == inAgent && f.self.role == actor && f.routine != nil && f.routine.Keyword == "reflex" &&
		action != nil && inlinable(s, action, f.scope) {
		w.wrap(call.Span, replacement, func(string) string { return "if true " + w.text(action.Block.Span) })
	}
}

// reflexes returns a species' behaviours as statements, if they are nothing but reflexes.
func (g *generator) reflexes(s *model.Species) (texts []string, ok bool) {
	for _, reflex := range s.Behaviours("reflex") {
		if !inlinable(s, reflex, nil) {
			return nil, false
		}
		when := "true"
		if e := reflex.FacetValue("when"); e != nil {
			when = g.text(e.Span)
		}
		texts = append(texts, g.label(reflex.Span)+"if ("+when+") "+g.text(reflex.Block.Span))
	}
	return texts, !s.Has("control", "fsm")
}
