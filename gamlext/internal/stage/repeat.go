package stage

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// Models often ask the same question in several reflexes. While nothing that it could find
// has changed, and the asker has not moved, a step keeps the first answer.

// question returns a text that two queries share if, in one step and at one place, they
// search the same region for the same species. It is "" if that cannot be told.
func (w *walker) question(f frame, e *syntax.Expr, target *model.Species) string {
	size := e.Args[1].Bare()
	if !radiusQueries[e.Op] {
		if size.Kind != syntax.Call || size.Op != "circle" && size.Op != "square" || len(size.Args) != 1 {
			return ""
		}
		size = size.Args[0].Bare()
	}
	if f.mode != inAgent || f.self.role != actor || e.Op == "closest_to" || f.scope.find("location") != nil || !w.callsNothing(e.Args[1]) {
		return ""
	}
	_, steady := w.constant(f, size)
	if s := f.self.kinds[0]; size.Kind == syntax.Name && f.scope.find(size.Op) == nil && w.World.Attr(size.Op) == nil {
		attr := s.Attr(size.Op)
		steady = attr != nil && len(attr.Decls) > 0 && !w.has(written, s, size.Op)
	}
	if !steady {
		return ""
	}
	return target.Name + " " + e.Op + " " + e.Args[1].Bare().Text()
}

// repeated returns the first of the queries that ask q's question, if there are several.
func (w *walker) repeated(q *query) *query {
	var same []*query
	for _, other := range w.queries {
		if other.question == q.question && w.keepable(other) {
			same = append(same, other)
		}
	}
	if len(same) < 2 || !slices.Contains(same, q) {
		return nil
	}
	return same[0]
}

// keepable reports whether nothing but the asker's own move can change an answer within a step.
func (w *walker) keepable(q *query) bool {
	disturbs := func(p *phase) bool { return p.creates || slices.ContainsFunc(p.writesOthers, isPlace) }
	mortal := func(s *model.Species) bool { return w.has(dies, s, "") }
	return q.question != "" && !w.remembered(q) && !w.gaussian && !slices.ContainsFunc(q.phases, disturbs) &&
		!slices.ContainsFunc(q.targets, mortal) && !slices.ContainsFunc(q.sources, w.extended)
}
