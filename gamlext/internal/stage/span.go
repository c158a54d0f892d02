package stage

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// An agent that never moves notes the span of each list that never changes, such as a cell's
// neighbours: how far its furthest member is. If that is in reach, then so is all that is picked from it.

// pickers give some of the items of one operand, by its place.
var pickers = map[string]int{
	"shuffle": 0, "one_of": 0, "any": 0, "first": 0, "last": 0, "reverse": 0, "copy": 0, "where": 0, "select": 0, "sort": 0, "sort_by": 0,
	"first_with": 0, "last_with": 0, "with_max_of": 0, "with_min_of": 0, "among": 1,
}

// spanned returns a test that all the agents of e are in reach, or "" if there is none. It may fail though they are.
func (g *generator) spanned(e types.Expr) string {
	e = types.Bare(e)
	if op, ok := e.(*types.Apply); ok {
		if i, picks := pickers[op.Row.Name]; picks && i < len(op.Args) && (i > 0 || len(op.Args) == 1 || op.Each != nil) && g.changesNothing(op) {
			return g.spanned(op.Args[i])
		}
	}
	list, ok := e.(*types.Attribute)
	if !ok {
		return ""
	}
	root, owner := g.spanOwner(list)
	if root == nil {
		return ""
	}
	if g.spans[root] == nil {
		g.spans[root] = map[string]bool{}
	}
	if g.spans[root][list.Attr.Name] = true; list.Owner.Syntax() == nil && !g.Effects.ByOthers[list] {
		return fmt.Sprintf("gp_span_%s <= gp_reach", list.Attr.Name)
	}
	return fmt.Sprintf("gp_acting and %s != nil and !dead(%[1]s) and %s + %[1]s.gp_span_%[3]s <= gp_reach", owner, g.fromStart(owner+".gp_at"), list.Attr.Name)
}

// changesNothing reports whether e runs none of the model's code, which might give a name another agent.
func (g *generator) changesNothing(e types.Expr) bool {
	return !types.Contains(e, func(e types.Expr) bool {
		read, ok := e.(*types.Attribute)
		return ok && g.computed[read.Attr.Name] || types.HasForm[*types.Call](e) || types.HasForm[*types.Opaque](e)
	})
}

// span gives an iterator one check for its whole list. Where that fails, the items are checked as they are used.
func (g *generator) span(e *types.Apply) {
	if !g.callsNothing(e.Args[1]) {
		return
	}
	elements := map[types.Expr]bool{}
	types.Walk(e.Args[1], func(use types.Expr) bool {
		if v, ok := use.(*types.Variable); ok && v.Local == e.Each && g.guarded(use) {
			elements[use] = true
		}
		return true
	})
	if len(elements) == 0 {
		return
	}
	test := g.spanned(e.Args[0])
	if test == "" {
		return
	}
	g.substitute(e, func(checked string) string {
		outer := g.trusted
		defer func() { g.trusted = outer }()
		g.trusted = maps.Clone(elements)
		maps.Copy(g.trusted, outer)
		return fmt.Sprintf("((%s) ? (%s) : (%s))", test, g.afresh(effects.Written(e).Span), checked)
	})
}

// spanOwner returns the root of the family of the agent that has a list, and the agent's name, if
// neither its place nor the list ever changes.
func (g *generator) spanOwner(list *types.Attribute) (root *types.Species, owner string) {
	of, t := list.Owner.Syntax(), list.Owner.Type()
	if owner = "self"; of != nil {
		owner = effects.Written(list.Owner).Op
	}
	if !t.IsSpecies() || t.Number < 0 || of != nil && (!effects.IsBareName(list.Owner) || owner == "each" || !g.callsNothing(list.Owner)) {
		return nil, ""
	}
	for root = g.Species[t.Number].Species; root.Parent != nil; {
		root = root.Parent
	}
	for _, member := range root.Family {
		s, attr := g.Of(member), member.Attr(list.Attr.Name)
		if attr == nil || attr.Function != nil || attr.Type.Kind != value.KindList || !attr.Type.Items().IsSpecies() ||
			!s.Frozen() || s.Replicated || s.Written[attr.Name] {
			return nil, ""
		}
	}
	return root, owner
}

// spansOf returns the lists whose furthest member the agents of a species note.
func (g *generator) spansOf(s *types.Species) []string {
	for s.Parent != nil {
		s = s.Parent
	}
	return slices.Sorted(maps.Keys(g.spans[s]))
}
