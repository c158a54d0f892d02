package stage

import (
	"fmt"

	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// Calling an action costs GAMA as much as several statements. So where a routine's
// body means the same in place of the call, it is put there.

// inlinable reports whether a routine of a species can run as a mere block, among the local
// variables that around counts by name.
func inlinable(s *plan.Species, routine *syntax.Stmt, around map[string]int) bool {
	ok := s.Parent == nil && len(s.Family) == 1 && routine.Block != nil && len(routine.Params) == 0
	captured := func(e *syntax.Expr) { ok = ok && (e.Kind != syntax.Name || around[e.Op] == 0) }
	routine.Walk(func(stmt *syntax.Stmt) {
		ok = ok && stmt.Keyword != "return" && stmt.Keyword != "break" && stmt.Keyword != "continue" && around[stmt.Name] == 0
		stmt.WalkExprs(captured)
	})
	return ok
}

// inlineActions replaces each `do action;` of the acting agent in a reflex, and for the world, that
// of the agents that it asks. Calls from actions stay, which rules out recursion.
func (g *generator) inlineActions(s *plan.Species) {
	if s.Parent != nil || len(s.Family) > 1 || s.Host != nil {
		return
	}
	for _, reflex := range s.Reflexes {
		g.inlineWithin(s, reflex.Body, map[string]int{})
	}
}

// unknowable counts as a variable from where no more is inlined in a block.
const unknowable = "?"

func (g *generator) inlineWithin(s *plan.Species, b types.Block, around map[string]int) {
	count := func(l *types.Local, n int) {
		if l != nil {
			around[l.Name] += n
		}
	}
	var declared []*types.Local
	for _, stmt := range b {
		var l *types.Local
		switch stmt := stmt.(type) {
		case *types.Ask:
			if s.IsWorld() && stmt.As != nil && !stmt.As.IsWorld() && stmt.As.Host == nil && (g.Asks[stmt] != nil || g.IsSerial() && g.Order.Asks[stmt] != nil) {
				g.inlineWithin(g.Of(stmt.As), stmt.Body, around)
			}
		case *types.Capture, *types.Other: // which may declare what the tree does not show
			around[unknowable]++
			declared = append(declared, &types.Local{Name: unknowable})
		case *types.Create:
			l = stmt.Returns
		case *types.Declare:
			l = stmt.Local
		case *types.Do:
			g.inline(s, stmt, around)
		case *types.Loop:
			count(stmt.Local, 1)
			g.inlineWithin(s, stmt.Body, around)
			count(stmt.Local, -1)
		default:
			_, blocks := types.Parts(stmt)
			for _, inner := range blocks {
				g.inlineWithin(s, inner, around)
			}
		}
		count(l, 1)
		declared = append(declared, l)
	}
	for _, l := range declared {
		count(l, -1)
	}
}

func (g *generator) inline(s *plan.Species, do *types.Do, around map[string]int) {
	call, ok := do.Call.(*types.Call)
	if !ok || s.IsWorld() || around[unknowable] > 0 || !g.Reached[do] || call.Owner.Syntax() != nil || call.Action.Owner != s.Species || call.Action.Primitive ||
		call.Super || len(call.Args) > 0 || do.From.Block != nil || !inlinable(s, call.Action.Decl, around) {
		return
	}
	g.wrap(do.From.Span, replacement, func(string) string { return "if true " + g.text(call.Action.Decl.Block.Span) })
}

// reflexes returns a species' behaviours as statements, if they are nothing but reflexes.
func (g *generator) reflexes(s *plan.Species) (texts []string, ok bool) {
	for _, reflex := range s.Reflexes {
		if !inlinable(s, reflex.Decl, nil) {
			return nil, false
		}
		when := "true"
		if reflex.When != nil {
			when = g.code(reflex.When)
		}
		texts = append(texts, g.label(reflex.Decl.Span)+"if ("+when+") "+g.text(reflex.Decl.Block.Span))
	}
	return texts, !s.Source.Has("control", "fsm")
}

// cellStep returns the reflexes of a grid's own as statements. Each is a block, as the action
// for it is, so that a warning ends no more than that.
func (g *generator) cellStep(s *plan.Species) (texts []string) {
	for i, member := range s.Source.Members {
		switch {
		case member.Keyword != "reflex" || member.Block == nil:
		case inlinable(s, member, nil):
			texts = append(texts, g.label(member.Span)+"if true "+g.guardedBody(s, member))
		default:
			texts = append(texts, fmt.Sprintf("do gp_member_%d();", i))
		}
	}
	return texts
}
