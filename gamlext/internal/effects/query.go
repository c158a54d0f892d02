package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// queryOps gives the first name of each operator that can be a Query.
var queryOps = map[string]string{
	"at_distance": "at_distance", "neighbors_at": "neighbors_at", "closest_to": "closest_to", "farthest_to": "farthest_to",
	"overlapping": "overlapping", "intersecting": "overlapping", "inside": "inside", "covering": "covering",
	"crossing": "crossing", "touching": "touching", "partially_overlapping": "partially_overlapping",
}

// HasRadius reports whether a query searches a circle around an agent, and not a shape.
func HasRadius(op string) bool {
	return op == "at_distance" || op == "neighbors_at" || op == "closest_to"
}

func (w *walker) query(f frame, e *types.Apply) (outcome, bool) {
	op := queryOps[e.Row.Name]
	if len(e.Args) != 2 || op == "" {
		return outcome{}, false
	}
	left, right, extreme := types.Bare(e.Args[0]), types.Bare(e.Args[1]), op == "closest_to" || op == "farthest_to"
	p, whole := w.selection(left)
	whole = whole && op != "neighbors_at"
	var found outcome
	if whole {
		found = agents(p.species, other)
	} else if found = w.expr(f, left); op != "neighbors_at" {
		found = w.item(found.typ.Items(), found)
	}
	w.locate(f, right, w.expr(f, right))
	result := w.join(value.ListOf(found.typ), found)
	result.typ, result.anywhere = e.Of, false
	w.draw(f, f.place(e))
	w.noteSearch(f, e, extreme, found.kinds)

	// Over agents that stay where init put them, every LP's GAMA answers alike.
	settled := func(s *Species) bool { return s.IsGrid() || s.Frozen() && (s.fixed("") || extreme) }
	if f.mode == InInit || all(found.kinds, settled) {
		if whole {
			w.expr(f, left)
		} else if op == "neighbors_at" && len(found.kinds) == 0 {
			w.refuse(f, f.place(e), notUnderstood, "the species in %s", excerpt(f.place(e)))
		}
		result.far = len(result.kinds) > 0
		return result, true
	}

	sources := f.self.kinds
	if !whole {
		w.locate(f, left, found)
		p = selection{}
	}
	if op == "neighbors_at" {
		sources = found.kinds
	} else if !whole && extreme && w.ofType(found.typ) != nil && f.mode == InAgent {
		w.newQuery(e, op, p, found).Extreme = true
		return result, true
	}
	if !w.checkQuery(f, e, op, found, sources) {
		return result, true
	}
	for _, filter := range p.filters {
		w.lambda(f, filter, found)
	}
	q := w.newQuery(e, op, p, found)
	q.Sources, q.ByOthers = union(q.Sources, sources), q.ByOthers || f.self.role != actor
	if f.mode == InAgent {
		if n := len(q.Turns); n == 0 || q.Turns[n-1] != f.turn {
			q.Turns = append(q.Turns, f.turn)
		}
		radius, _ := w.Constant(right)
		f.turn.Radius = max(f.turn.Radius, radius)
		for _, s := range found.kinds {
			f.turn.note(Access{Species: s, Attr: "location", From: Found, At: f.place(e)})
		}
	}
	result.far = false
	return result, true
}

func (w *walker) checkQuery(f frame, e *types.Apply, op string, found outcome, sources []*Species) bool {
	isCell := func(s *Species) bool { return s.IsGrid() }
	switch at := f.place(e); {
	case f.mode == InGather:
	case f.mode == InWorld && !all(found.kinds, func(s *Species) bool { return s.Replicated }):
		w.refuse(f, at, worldTouchesAgent, "%s", excerpt(at))
	case w.ofType(found.typ) == nil:
		w.refuse(f, at, notUnderstood, "the species in %s", excerpt(at))
	case op == "farthest_to":
		w.refuse(f, at, wholePopulation, "%s", excerpt(at))
	case HasRadius(op) && (slices.ContainsFunc(sources, isCell) || sources[0].IsWorld()):
		w.refuse(f, at, notUnderstood, "%s from a cell or the world; use overlapping with a shape", op)
	case op == "closest_to" && (!isHere(e.Args[1]) || f.mode != InAgent):
		w.refuse(f, at, notUnderstood, "a species closest_to anything but the agent itself; use at_distance first")
	default:
		return true
	}
	return false
}

func (w *walker) newQuery(e *types.Apply, op string, p selection, found outcome) *Query {
	q := w.queries[e]
	if q == nil {
		q = &Query{Site: e, Op: op, Whole: p.species, Filters: p.filters}
		w.queries[e], w.Queries = q, append(w.Queries, q)
	}
	q.Targets = union(q.Targets, found.kinds)
	return q
}

func isHere(e types.Expr) bool {
	e = types.Bare(e)
	if read, ok := e.(*types.Attribute); ok && read.Attr.Name == "location" {
		e = read.Owner
	}
	_, self := e.(*types.Self)
	return self
}

// search allows a search that is no Query, if every LP has all the agents that it can find. Those
// are in the containers among its operands, or for neighbors_of, of the species of the agent there.
func (w *walker) search(f frame, e *types.Apply, args []outcome) bool {
	var among []outcome
	for i, arg := range args {
		if IsContainer(arg.typ) || e.Row.Name == "neighbors_of" && types.Bare(e.Args[i]).Type().IsSpecies() {
			among = append(among, arg)
		}
	}
	if len(among) > 0 && all(among, func(v outcome) bool { return all(v.kinds, (*Species).Frozen) }) {
		return true
	}
	w.refuse(f, f.place(e), notUnderstood, "the operator %s", e.Row.Name)
	return false
}
