package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// A query is a search for agents by place. GAMA shuffles the result in a way
// that depends on what else the LP holds. The staged query gives the same agents,
// sorted by id and then shuffled with the acting agent's own stream.
type query struct {
	number  int
	expr    *syntax.Expr
	op      string
	typ     string           // of the agents found
	targets []*model.Species // their species
	sources []*model.Species // of the agent at the centre
	// among is set when the left side is a list and not a species.
	among bool
	// steady says that the radius is a constant, and the centre is self.
	steady bool
	aois   []float64 // of the species that run it
	phases []*phase
	// question is the same for queries that may share an answer, or "".
	question string
}

var radiusQueries = set("at_distance neighbors_at closest_to")

const withinRadius = "gp_e != gp_source and (gp_source distance_to gp_e) <= gp_operand"

// queryTests has each kind of query as a test of one agent.
var queryTests = map[string]string{
	"at_distance": withinRadius, "neighbors_at": withinRadius, "closest_to": withinRadius,
	"overlapping": "gp_e intersects gp_operand", "intersecting": "gp_e intersects gp_operand",
	"inside": "gp_operand covers gp_e", "covering": "gp_e covers gp_operand", "crossing": "gp_e crosses gp_operand",
	"touching": "gp_e touches gp_operand", "partially_overlapping": "gp_e partially_overlaps gp_operand",
}

func (w *walker) query(f frame, e *syntax.Expr) (value, bool) {
	if len(e.Args) != 2 || queryTests[e.Op] == "" && e.Op != "farthest_to" {
		return value{}, false
	}
	left, right := e.Args[0], e.Args[1]
	p, whole := w.selection(f, left)
	whole = whole && e.Op != "neighbors_at"
	var found value
	if whole {
		found = agents(p.species, other)
	} else if found = w.expr(f, left); e.Op != "neighbors_at" {
		found = w.item(found)
	}
	argument := w.expr(f, right)
	w.locate(f, right, argument)
	result := w.join(listOf(found.typ), found)
	if result.anywhere = false; e.Op == "closest_to" || e.Op == "farthest_to" {
		result = w.item(result)
	}
	w.draw(f, e.Span)

	// Over agents that stay where init put them, every LP's GAMA answers alike.
	settled := func(s *model.Species) bool {
		return s.IsGrid() || w.frozen(s) && (w.fixed(s, "") || e.Op == "closest_to" || e.Op == "farthest_to")
	}
	if f.mode == inInit || all(found.kinds, settled) {
		if whole {
			w.expr(f, left)
		} else if e.Op == "neighbors_at" && len(found.kinds) == 0 {
			w.refuse(f, e.Span, notUnderstood, "the species in %s", excerpt(e.Span))
		}
		result.far = len(result.kinds) > 0
		return result, true
	}

	sources := f.self.kinds
	if !whole {
		w.locate(f, left, found)
	}
	if e.Op == "neighbors_at" {
		sources = found.kinds
	} else if !whole && (e.Op == "closest_to" || e.Op == "farthest_to") && w.Find(found.typ.Name) != nil && f.mode == inAgent {
		w.wrap(e.Span, replacement, func(inner string) string {
			return fmt.Sprintf("(gp_live ? %s : (%s))", w.extreme(e, found.typ.Name, w.text(left.Span)), inner)
		})
		return result, true
	}
	if !w.checkQuery(f, e, found, sources) {
		return result, true
	}
	for _, filter := range p.filters {
		w.lambda(f, filter, found)
	}
	question := ""
	if whole {
		question = w.question(f, e, p.species)
	}
	q := w.newQuery(f, e, found, sources, question)
	radius, constant := w.constant(f, right)
	if constant && f.mode == inAgent {
		f.phase.radius = max(f.phase.radius, radius)
	}
	q.among, q.steady = !whole && e.Op != "neighbors_at", constant && e.Op == "at_distance"
	w.wrap(e.Span, replacement, func(inner string) string {
		if e.Op == "closest_to" {
			return fmt.Sprintf("(gp_live ? %s : (%s))", w.closest(q, p.filters), inner)
		}
		return w.search(q, p.filters)
	})
	result.far = false
	return result, true
}

func (w *walker) checkQuery(f frame, e *syntax.Expr, found value, sources []*model.Species) bool {
	isCell := func(s *model.Species) bool { return s.IsGrid() }
	switch {
	case f.mode == inGather:
	case f.mode == inWorld && !all(found.kinds, func(s *model.Species) bool { return w.replicated[s] }):
		w.refuse(f, e.Span, worldTouchesAgent, "%s", excerpt(e.Span))
	case w.Find(found.typ.Name) == nil:
		w.refuse(f, e.Span, notUnderstood, "the species in %s", excerpt(e.Span))
	case e.Op == "farthest_to":
		w.refuse(f, e.Span, wholePopulation, "%s", excerpt(e.Span))
	case radiusQueries[e.Op] && (slices.ContainsFunc(sources, isCell) || sources[0].IsWorld()):
		w.refuse(f, e.Span, notUnderstood, "%s from a cell or the world; use overlapping with a shape", e.Op)
	case e.Op == "closest_to" && (!isHere(e.Args[1]) || f.mode != inAgent):
		w.refuse(f, e.Span, notUnderstood, "a species closest_to anything but the agent itself; use at_distance first")
	default:
		return true
	}
	return false
}

func (w *walker) newQuery(f frame, e *syntax.Expr, found value, sources []*model.Species, question string) *query {
	i := slices.IndexFunc(w.queries, func(q *query) bool { return q.expr == e })
	if i < 0 {
		i = len(w.queries)
		w.queries = append(w.queries, &query{number: i, expr: e, op: e.Op, question: question})
	}
	q := w.queries[i]
	if q.question != question {
		q.question = ""
	}
	q.targets, q.sources = union(q.targets, found.kinds), union(q.sources, sources)
	// In inherited code, self is of the species that declares the code.
	for ancestor := q.targets[0]; ancestor != nil; ancestor = ancestor.Parent {
		if q.typ = ancestor.Name; all(q.targets, func(s *model.Species) bool { return slices.Contains(ancestor.Family, s) }) {
			break
		}
	}
	for _, s := range found.kinds {
		w.seen[s], w.searched[s] = true, true
	}
	if f.mode == inAgent {
		f.phase.looks, q.phases = true, union(q.phases, []*phase{f.phase})
		q.aois = union(q.aois, []float64{w.declared(f.phase.species).AOI})
	}
	return q
}

// remembered reports whether a query's results are kept by position. That pays
// when the targets never move, and the askers come back to the same places.
func (w *walker) remembered(q *query) bool {
	return q.steady && !q.among && len(q.aois) == 1 && !w.gaussian &&
		!slices.ContainsFunc(q.targets, w.mobile) && !slices.ContainsFunc(q.sources, w.extended)
}

func isHere(e *syntax.Expr) bool {
	of, member := splitMember(e.Bare())
	return e.IsName("self") || member.IsName("location") && (of == nil || of.IsName("self"))
}

// extreme returns the expression for the closest or the farthest agent of a list.
func (w *walker) extreme(e *syntax.Expr, typ, list string) string {
	return fmt.Sprintf("%s(world.gp_extreme(%s, %s, %t))", typ, list, w.text(e.Args[1].Span), e.Op == "closest_to")
}

// closest returns the expression that replaces closest_to over a species, which
// searches the whole AOI. While measuring, there is no AOI yet.
func (w *walker) closest(q *query, filters []*syntax.Expr) string {
	near := fmt.Sprintf("world.gp_near_%d(self)", q.number)
	if !q.expr.Args[1].IsName("self") {
		near = fmt.Sprintf("((self is %s ? [self] : []) + %s)", q.typ, near) // a point excludes nobody
		near = "list<" + q.typ + ">" + near
	}
	return fmt.Sprintf("%s(world.gp_closest_%d(self, %s))", q.typ, q.number, w.extreme(q.expr, q.typ, w.filtered(near, filters)))
}

// search returns the expression that replaces a query.
func (w *walker) search(q *query, filters []*syntax.Expr) string {
	left, right := q.expr.Args[0], q.expr.Args[1]
	source, operand, among := "self", w.text(right.Span), ""
	switch {
	case q.op == "neighbors_at":
		source = w.text(left.Span)
	case q.among:
		among = ", " + w.text(left.Span)
	}
	found := fmt.Sprintf("world.gp_query_%d(%s, %s%s)", q.number, source, operand, among)
	if w.remembered(q) {
		found = fmt.Sprintf("((gp_memo_%d contains_key location) and %s <= gp_speed) ? gp_memo_%[1]d[location] : %[3]s",
			q.number, w.fromStart("location"), found)
	} else if first := w.repeated(q); first != nil {
		found = fmt.Sprintf("(gp_acting and gp_asked_at_%d = location) ? gp_answer_%[1]d : %s", first.number, found)
	}
	return w.filtered("shuffle("+found+")", filters)
}
