package stage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// A query is a search for agents by place. GAMA shuffles the result in a way
// that depends on what else the LP holds. The staged query gives the same agents,
// sorted by id and then shuffled with the acting agent's own stream.
type query struct {
	*plan.Query
	found *effects.Query
	typ   string // of the agents found
	// remembered says that its results are kept by position.
	remembered bool
	// first is the query with which it shares an answer within a step, or nil.
	first *query
}

const withinRadius = "gp_e != gp_source and (gp_source distance_to gp_e) <= gp_operand"

// strayActor is a list of the actor, if it is of a species and outside the world. The library notes
// that only when its step is over.
const strayActor = "list<%s>((gp_acting and !dead(gp_actor) and species_of(gp_actor) = %s and !(gp_actor.location.x >= 0 and gp_actor.location.y >= 0 and " +
	"gp_actor.location.x < shape.width and gp_actor.location.y < shape.height)) ? [gp_actor] : [])"

// queryTests has each kind of query as a test of one agent.
var queryTests = map[string]string{
	"at_distance": withinRadius, "neighbors_at": withinRadius, "closest_to": withinRadius,
	"overlapping": "gp_e intersects gp_operand", "inside": "gp_operand covers gp_e", "covering": "gp_e covers gp_operand",
	"crossing": "gp_e crosses gp_operand", "touching": "gp_e touches gp_operand",
	"partially_overlapping": "gp_e partially_overlaps gp_operand",
}

// among reports whether the left side is a list, and not a species.
func (q *query) among() bool { return q.Whole == nil && q.Op != "neighbors_at" }

func (g *generator) rewriteQueries() {
	for _, found := range g.Effects.Queries {
		q := &query{Query: g.Queries[found.Site], found: found}
		// In inherited code, the agents may be of several species.
		ancestor := q.Targets[0].Species
		for ancestor.Parent != nil && !all(q.Targets, func(s *plan.Species) bool { return s.Type.Inherits(ancestor.Type) }) {
			ancestor = ancestor.Parent
		}
		if q.typ = ancestor.Name; !q.Extreme {
			g.queries = append(g.queries, q)
		}
		g.substitute(found.Site, func(inner string) string {
			switch {
			case q.Extreme:
				return fmt.Sprintf("(gp_live ? %s : (%s))", g.extreme(q, g.code(found.Site.Args[0])), inner)
			case q.Op == "closest_to":
				return fmt.Sprintf("(gp_live ? %s : (%s))", g.closest(q), inner)
			}
			return g.search(q)
		})
	}
	g.keepAnswers()
}

// extreme returns the expression for the closest or the farthest agent of a list.
func (g *generator) extreme(q *query, list string) string {
	return fmt.Sprintf("%s(world.gp_extreme(%s, %s, %t))", q.typ, list, g.code(q.found.Site.Args[1]), q.Op == "closest_to")
}

// closest returns the expression that replaces closest_to over a species, which
// searches the whole AOI. While measuring, there is no AOI yet.
func (g *generator) closest(q *query) string {
	near := fmt.Sprintf("world.gp_near_%d(self)", q.Number)
	if _, self := types.Bare(q.found.Site.Args[1]).(*types.Self); !self {
		near = fmt.Sprintf("((self is %s ? [self] : []) + %s)", q.typ, near) // a point excludes nobody
		near = "list<" + q.typ + ">" + near
	}
	return fmt.Sprintf("%s(world.gp_closest_%d(self, %s))", q.typ, q.Number, g.extreme(q, g.filtered(near, q.Filters)))
}

// search returns the expression that replaces a query.
func (g *generator) search(q *query) string {
	left, right := q.found.Site.Args[0], q.found.Site.Args[1]
	source, among := "self", ""
	if q.Op == "neighbors_at" {
		source = g.code(left)
	} else if q.among() {
		among = ", " + g.code(left)
	}
	found := fmt.Sprintf("world.gp_query_%d(%s, %s%s)", q.Number, source, g.code(right), among)
	if q.remembered {
		found = fmt.Sprintf("((gp_memo_%d contains_key location) and %s <= gp_speed) ? gp_memo_%[1]d[location] : %[3]s",
			q.Number, g.fromStart("location"), found)
	} else if q.first != nil {
		found = fmt.Sprintf("(gp_acting and gp_asked_at_%d = location) ? gp_answer_%[1]d : %s", q.first.Number, found)
	}
	if q.Unshuffled {
		return g.filtered("("+found+")", q.Filters)
	}
	return g.filtered("shuffle("+found+")", q.Filters)
}

type queryView struct {
	N                               int
	Type, Search, Extents, Distance string
	// Strays are the lists of the agents that may be outside the world.
	Strays  []string
	Newborn []int
	Answer  int    // the query with which it shares an answer, or -1
	Species int    // its only target, unless Mixed
	Test    string // of one agent, where GAMA's own search is no use
	// Twins has the agents of which GAMA may hide one behind another, and SearchOne tests one of them.
	Twins, SearchOne string

	// Unbounded is the AOI that has no limit, if an agent that asks has it.
	Unbounded string

	Radius, Among, Closest, Remembered, StandIns, Mixed, Measure bool
	// Sorts and Rewinds say that the order of its answer can matter, and the stream after it.
	Sorts, Rewinds bool
}

func (g *generator) describeQuery(q *query) {
	v := queryView{
		N: q.Number, Type: q.typ, Distance: g.fromStart("gp_centre"),
		Radius: effects.HasRadius(q.Op), Among: q.among(), Closest: q.Op == "closest_to", Remembered: q.remembered,
		StandIns: slices.ContainsFunc(q.Targets, func(s *plan.Species) bool { return s.Referenced && !everywhere(s) }),
		Mixed:    len(q.Targets) > 1, Measure: g.Measure, Answer: -1, Species: q.Targets[0].Number,
		Sorts: !q.Unordered || q.first != nil, Rewinds: !q.Unshuffled,
	}
	if q.first != nil {
		v.Answer = q.first.Number
	}
	if slices.ContainsFunc(q.found.Turns, func(t *effects.Turn) bool { return g.Species[t.Species.Number].Info.AOI >= plan.Unbounded }) {
		v.Unbounded = syntax.FloatLiteral(plan.Unbounded)
	}
	left, op := q.typ, q.Op
	switch {
	case q.Op == "neighbors_at":
		left = "self"
	case v.Among:
		left = "gp_among"
	case v.Closest:
		op = "at_distance"
	}
	v.Search, v.Test = left+" "+op+" gp_operand", queryTests[q.Op]
	if g.Torus && !all(q.Targets, func(s *plan.Species) bool { return s.IsGrid() }) {
		if v.Twins = left; q.Op == "neighbors_at" {
			v.Twins, op = "list<"+q.typ+">(species_of(gp_source).population)", "at_distance"
		}
		v.SearchOne = "gp_one " + op + " gp_operand"
	}
	for _, s := range q.Targets {
		if s.Born {
			v.Newborn = append(v.Newborn, s.Number)
		}
		if g.view.Species[s.Number].Strays {
			v.Strays = append(v.Strays, fmt.Sprintf("gp_strays_%d", s.Number))
			if s.Born {
				v.Strays = append(v.Strays, fmt.Sprintf("gp_newborn_%d", s.Number))
			}
			acts := func(t *effects.Turn) bool { return t.Species.Number == s.Number }
			if s.Mobile && (!v.Radius || q.Op == "neighbors_at" || q.found.ByOthers) && slices.ContainsFunc(q.found.Turns, acts) {
				v.Strays = append(v.Strays, fmt.Sprintf(strayActor, q.typ, s.Name))
			}
		}
	}
	switch v.Extents = largestExtent(q.Targets); {
	case q.Op == "inside":
		v.Extents = "0.0"
	case v.Radius:
		v.Extents += " + " + largestExtent(q.Sources)
	}
	g.view.Queries = append(g.view.Queries, v)
}

func largestExtent(kinds []*plan.Species) string {
	extents := []string{"0.0"}
	for _, s := range kinds {
		if s.Measured {
			extents = append(extents, fmt.Sprintf("gp_extent_%d", s.Number))
		}
	}
	if len(extents) <= 2 {
		return extents[len(extents)-1]
	}
	return "max([" + strings.Join(extents, ", ") + "])"
}
