package stage

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
)

// rewriteExpr makes the edits of an expression that can run.
func (g *generator) rewriteExpr(e types.Expr, modes effects.Mode) {
	switch e := e.(type) {
	case *types.Attribute:
		switch {
		case g.Indexed[e]:
			g.index(e, e.Owner)
		case effects.IsInbox(e):
			g.replace(effects.Written(e).Span, "world.gp_inbox(gp_tag)")
		case e.Attr == g.World.Attr(e.Attr.Name) && e.Attr.Function == nil:
			g.global(e, modes)
		}
	case *types.Convert:
		if g.Indexed[e] {
			g.index(e, e.Value)
		}
	case *types.Apply:
		switch {
		case g.Aggregates[e] != nil:
			g.aggregate(e, g.Aggregates[e])
		case effects.IsPeriod(e):
			g.period(e)
		case e.Each != nil && modes&effects.InAgent != 0:
			g.span(e)
		}
	}
}

// clocks gives each agent the time of its own turn, since turns of several cycles interleave.
var clocks = map[string]string{"cycle": "gp_cycle", "time": "gp_time", "current_date": "(starting_date + gp_time)"}

func (g *generator) global(e *types.Attribute, modes effects.Mode) {
	at, total := effects.Written(e).Span, g.totals[e.Attr]
	switch {
	case clocks[e.Attr.Name] != "":
		g.replace(at, clocks[e.Attr.Name])
	case total != nil && modes&effects.InWorld != 0:
		g.substitute(e, func(inner string) string {
			return fmt.Sprintf("(world.gp_drain_%d() ? %s : %s)", total.Number, inner, inner)
		})
	case modes&effects.InAgent != 0:
		g.putConstant(e)
	}
}

// putConstant writes out a global that never changes. GAMA would look it up by name at each use.
func (g *generator) putConstant(e *types.Attribute) {
	switch x, known := g.Effects.Constant(e); {
	case !known || math.IsInf(x, 0):
	case e.Of == value.Bool:
		g.replace(effects.Written(e).Span, strconv.FormatBool(x != 0))
	case x > 0 && e.Of == value.Int:
		g.replace(effects.Written(e).Span, model.Literal(lp.Int(int(x))))
	case x > 0:
		g.replace(effects.Written(e).Span, model.Literal(lp.Float(x)))
	}
}

// index gives an agent the index that init gave it, on whichever LP it is.
func (g *generator) index(e, of types.Expr) {
	g.substitute(e, func(inner string) string {
		agent := "self"
		if of.Syntax() != nil {
			agent = "(" + g.code(of) + ")"
		}
		return fmt.Sprintf("(gp_live ? int(%s.gp_id) : %s)", agent, inner)
	})
}

// period makes every(n) follow the turn's clock.
func (g *generator) period(e *types.Apply) {
	length := types.Bare(e.Args[0])
	g.substitute(e, func(string) string {
		period := "(" + g.code(length) + ")"
		switch n, known := g.Effects.Constant(withoutCycles(length)); {
		case length.Type() == value.Float:
			return "world.gp_every_seconds" + period
		case known && n > 0:
			return "(gp_cycle mod int" + period + " = 0)"
		}
		return "world.gp_every" + period
	})
}

func withoutCycles(e types.Expr) types.Expr {
	written := effects.Written(e)
	if product, ok := e.(*types.Apply); ok && written.Kind == syntax.Unit && strings.HasPrefix(written.Op, "cycle") && len(product.Args) > 0 {
		return product.Args[0]
	}
	return e
}

// rewriteMy writes x for my(x). That means myself.x within an ask, and the library runs every step within one.
func (g *generator) rewriteMy() {
	for _, e := range g.Model.Mine {
		g.wrap(e.Span, spelling, func(string) string { return "(" + g.text(e.Args[0].Span) + ")" })
	}
}
