package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// guard adds the checks that are made as the model runs.
func (g *generator) guard() {
	written := map[types.Expr]bool{} // track checks these
	for _, r := range g.Effects.Remotes {
		written[r.Owner] = true
	}
	for e := range g.Checked {
		if written[e] || g.cleared[e] {
			continue
		}
		var spanned string
		if (!effects.IsSimple(e) || !e.Type().IsSpecies()) && all(g.Effects.Checked[e], (*effects.Species).Frozen) {
			spanned = g.spanned(e)
		}
		g.wrap(operand(e), guarding, func(inner string) string {
			slow := "first([" + inner + "] where (gp_seen: world.gp_sees(gp_seen)))"
			if effects.IsSimple(e) {
				slow = fmt.Sprintf("(%s ? %s : %[2]s)", g.inReach(inner, e), inner)
			}
			switch {
			case g.trusted[e]:
				return inner
			case spanned != "":
				return fmt.Sprintf("((%s) ? (%s) : %s)", spanned, inner, slow)
			}
			return slow
		})
	}
	for e := range g.NoAgent {
		g.wrap(operand(e), screening, func(inner string) string { return "world.gp_no_agent(" + inner + ")" })
	}
	for e := range g.NoIndex {
		g.wrap(operand(e), screening, func(inner string) string { return "world.gp_no_index(" + inner + ")" })
	}
	g.screenDates()
}

func (g *generator) screenDates() {
	for e := range g.Effects.NoClock {
		g.wrap(operand(e), dating, func(inner string) string {
			if effects.IsContainer(e.Type()) {
				return "((" + inner + ") collect " + noClock + ")"
			}
			return "first([(" + inner + ")] collect " + noClock + ")"
		})
	}
}

// noClock swaps a text that GAMA would read as the time for one that it quotes in an error. It
// calls no action, since it may be in the first value of a global.
const noClock = `(gp_text: (["", "now"] contains gp_text) ? "that is empty or now would be the machine's own time, so it" : gp_text)`

// operand returns the span of e with its parentheses, but without those that name an iterator's item.
func operand(e types.Expr) syntax.Span {
	s := e.Syntax()
	if s.Kind == syntax.Paren && len(s.Args) == 1 && s.Labels[0] != "" {
		return s.Args[0].Span
	}
	return s.Span
}

// inReach returns a condition that is true or stops the run, for the agents of e under a name.
// Calling an action is slow, so the usual case is tested in place.
func (g *generator) inReach(agent string, e types.Expr) string {
	slow, kinds := "world.gp_sees("+agent+")", g.Effects.Checked[e]
	if !e.Type().IsSpecies() || slices.ContainsFunc(kinds, func(s *effects.Species) bool { return s.Replicated }) {
		return slow
	}
	near := g.fromStart(agent+".gp_at") + " <= gp_reach"
	if slices.ContainsFunc(kinds, func(s *effects.Species) bool { return s.Dies }) {
		near = "!dead(" + agent + ") and " + near
	}
	return fmt.Sprintf("(%s = nil or (%s) or %s)", agent, near, slow)
}

// fromStart measures a straight line from where the step began. On a torus GAMA's
// distance_to is very slow.
func (g *generator) fromStart(place string) string {
	if g.Torus {
		return "norm(" + place + " - gp_from)"
	}
	return "(" + place + " distance_to gp_from)"
}

// track surrounds a statement that changes another agent: before it, the check
// that the agent is in reach; after it, the note that the band has changed. The
// acting agent and newborns need neither, as the library looks after them.
func (g *generator) track(r *effects.Remote) {
	whole := slices.ContainsFunc(r.Kinds, (*effects.Species).Mobile)
	if !whole && !g.dirtied[r.Attr] {
		g.dirtied[r.Attr], g.view.Dirtied = true, append(g.view.Dirtied, r.Attr)
	}
	agent, of := "self", r.Owner.Syntax()
	named := of != nil && !effects.IsSimple(r.Owner)
	if named {
		agent = "gp_target"
		g.wrap(of.Span, bookkeeping, func(string) string { return agent })
	} else if of != nil {
		agent = of.Text()
	}
	g.wrap(r.Site.Syntax().Span, bookkeeping, func(inner string) string {
		switch {
		case effects.IsPlace(r.Attr):
			inner += " if gp_acting { ask " + agent + " { do gp_displace(); } }"
		case whole:
			inner += " if gp_band and " + agent + ".gp_shared { ask " + agent + " { do gp_mark(); } }"
		default:
			inner += fmt.Sprintf(" if gp_band and %s.gp_shared { gp_dirty_%s << %[1]s; }", agent, r.Attr)
		}
		if g.Checked[r.Owner] && !g.cleared[r.Owner] {
			inner = "if " + g.inReach(agent, r.Owner) + " {} " + inner
		}
		if named { // the edits of the receiver move with it, in front of the statement
			return fmt.Sprintf("if true { %s gp_target <- %s; %s }", r.Owner.Type(), g.textBelow(of.Span, bookkeeping), inner)
		}
		return inner
	})
}
