package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// forget makes an agent drop its path. It also sets real_speed to 0.
const forget = "do goto(target: nil); "

// goTo has each goto start on a new path. GAMA goes on along the last one if it can, and rounds
// differently on a new one, and a path cannot be sent to another LP.
//
// Under gp_routed, Java of our own is the action, and sees to this and to the graph's cache itself.
func (g *generator) goTo(at syntax.Span, call *types.Call) {
	first := "if !gp_routed { " + forget + "} "
	if g.IsSerial() || slices.ContainsFunc(call.Args, func(arg types.Argument) bool { return g.maySeeRealSpeed(arg.Value) }) {
		first = forget
	}
	g.wrap(at, replacement, func(inner string) string { return first + inner })
	// Among routes of equal length, a graph's cache makes GAMA's choice depend on who has asked before.
	if on := types.Bare(effects.Argument(call, "on")); on != nil && (on.Type().Name == "graph" || on.Type().Kind == value.KindUnknown) {
		g.wrap(operand(on), bookkeeping, func(inner string) string {
			if effects.IsSimple(on) {
				return fmt.Sprintf("(gp_routed ? %s : world.gp_uncached(%[1]s))", inner)
			}
			return "world.gp_uncached(" + inner + ")"
		})
	}
}

func (g *generator) maySeeRealSpeed(e types.Expr) bool {
	return !g.changesNothing(e) || types.Contains(e, func(e types.Expr) bool {
		read, ok := e.(*types.Attribute)
		return ok && read.Attr.Name == "real_speed"
	})
}
