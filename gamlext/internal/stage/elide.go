package stage

import (
	"github.com/gamapar/gamapar/gamlext/internal/builtin"
	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// A check that an agent is in reach costs several times the read that it guards. This file
// leaves out the checks that another one implies. That holds only for agents that never move.

// elisions are the checks that are left out.
type elisions struct {
	cleared map[types.Expr]bool // an if has made them
	trusted map[types.Expr]bool // they are not written, for the moment
	// spans has, by the root of a family, the lists whose furthest member each agent notes.
	spans map[*types.Species]map[string]bool
	// computed has the names of the attributes that some species computes on each read.
	computed map[string]bool
}

func (g *generator) elide() {
	g.elisions = elisions{cleared: map[types.Expr]bool{}, spans: map[*types.Species]map[string]bool{}, computed: map[string]bool{}}
	for _, s := range g.Species {
		for _, attr := range s.Attrs {
			if attr.Function != nil {
				g.computed[attr.Name] = true
			}
		}
	}
	for s := range g.Reached {
		if s, ok := s.(*types.If); ok {
			g.clear(s)
		}
	}
}

// callsNothing reports whether e runs none of the model's code, and no iterator.
func (g *generator) callsNothing(e types.Expr) bool {
	ok := true
	types.Walk(e, func(e types.Expr) bool {
		switch e := e.(type) {
		case *types.Call, *types.Opaque:
			ok = false
		case *types.Attribute:
			ok = ok && e.Attr.Function == nil && !g.computed[e.Attr.Name]
		case *types.Apply:
			ok = ok && !e.Row.Has(builtin.Iterates|builtin.Searches)
		}
		return ok
	})
	return ok
}

// A name is a variable or an attribute that is written as one word.
type name struct {
	word  string
	local *types.Local
}

func nameOf(e types.Expr) (n name, ok bool) {
	switch e := e.(type) {
	case *types.Variable:
		return name{e.Local.Name, e.Local}, true
	case *types.Attribute:
		return name{word: e.Attr.Name}, effects.IsBareName(e)
	}
	return n, false
}

// guarded reports whether e is the name of an agent that never moves, and has a check.
func (g *generator) guarded(e types.Expr) bool {
	return g.Checked[e] && effects.IsBareName(e) && all(g.Effects.Checked[e], (*effects.Species).Frozen)
}

// clear leaves out, within an if, the checks that its condition is sure to make, where the name
// means the same agent throughout.
func (g *generator) clear(s *types.If) {
	sure := map[name]bool{}
	var visit func(e types.Expr)
	visit = func(e types.Expr) {
		if n, ok := nameOf(e); ok && g.guarded(e) {
			sure[n] = true
		}
		operands := types.Operands(e)
		apply, _ := e.(*types.Apply)
		if _, choice := e.(*types.Choice); choice || apply != nil && (apply.Row.Name == "and" || apply.Row.Name == "or") {
			operands = operands[:1]
		}
		for _, operand := range operands {
			visit(operand)
		}
	}
	visit(s.If)
	types.WalkBlock(types.Block{s}, func(s types.Stmt) bool {
		switch s.(type) {
		case *types.If, *types.Return, *types.Declare:
		case *types.Assign, *types.Mutate:
			if target, _ := effects.Changed(s); target != nil {
				changed, _ := nameOf(target)
				delete(sure, changed)
			}
		default:
			clear(sure)
		}
		if exprs, _ := types.Parts(s); len(sure) > 0 && !all(exprs, g.callsNothing) {
			clear(sure)
		}
		return len(sure) > 0
	})
	if len(sure) == 0 {
		return
	}
	for _, block := range []types.Block{s.Then, s.Else} {
		types.WalkExprs(block, func(e types.Expr) bool {
			if n, ok := nameOf(e); ok && sure[n] {
				g.cleared[e] = true
			}
			return true
		})
	}
}
