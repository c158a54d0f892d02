package stage

import (
	"fmt"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// rewriteStmt makes the edits of a statement that can run.
func (g *generator) rewriteStmt(s types.Stmt, modes effects.Mode) {
	switch s := s.(type) {
	case *types.Assign:
		if c := g.Contributions[s]; c != nil {
			g.contribute(s, c, modes)
		}
		if target, ok := s.Target.(*types.Attribute); ok && g.totals[target.Attr] != nil && modes&effects.InWorld != 0 {
			g.wrap(s.From.Span, guarding, func(inner string) string {
				return fmt.Sprintf("if world.gp_drain_%d() { %s }", g.totals[target.Attr].Number, inner)
			})
		}
	case *types.Ask:
		if parallel := s.From.Facet("parallel"); parallel != nil {
			g.replace(parallel.Span, "")
		}
		if turn := g.Asks[s]; turn != nil {
			g.give(turn, modes)
		}
	case *types.Do:
		if kinds := g.Effects.Primitives[s]; kinds != nil {
			g.primitive(s.From.Span, s.Call.(*types.Call), kinds)
		}
	case *types.Say:
		g.say(s)
	case *types.Save:
		if s.Data != nil {
			g.save(s)
		}
	}
}

// say has a line written once. Every LP runs init and the world's step, and runs the latter again
// after each meeting or from a checkpoint.
func (g *generator) say(s *types.Say) {
	if !effects.IsPrint(s) || s.Value == nil {
		return
	}
	format := "if world.gp_say(%s) {}"
	if g.IsSerial() {
		format = "if gp_lead { write (%[1]s); } else { unknown gp_unsaid <- (%[1]s); }"
	} else if g.Effects.Run[s]&effects.InAgent != 0 { // after a warning the call gives nil
		format = "if world.gp_say(%s) = true {}"
	}
	g.wrap(s.From.Span, replacement, func(string) string { return fmt.Sprintf(format, g.code(s.Value)) })
}

// contribute turns `total <- total + x` into a contribution.
func (g *generator) contribute(s *types.Assign, c *plan.Contribution, modes effects.Mode) {
	g.wrap(s.From.Span, bookkeeping, func(inner string) string {
		x, total := "("+g.code(c.Term)+")", c.Total
		if c.Negated {
			x = "-" + x
		}
		text := fmt.Sprintf("gp_terms_%d << %s;", total.Number, x)
		switch {
		case total.Combine == "and" || total.Combine == "or":
			text = fmt.Sprintf("gp_terms_%d << (%s ? 1.0 : 0.0);", total.Number, x)
		case c.Term.Type() == value.Int && (total.Combine == "sum" || total.Combine == "count"):
			text = fmt.Sprintf("gp_whole_%d <- gp_whole_%[1]d + %s;", total.Number, x)
		}
		if modes != effects.InAgent {
			return "if gp_acting { " + text + " } else { " + inner + " }"
		}
		return text
	})
}

// give makes the world's `ask species { ... }` plan a turn.
func (g *generator) give(turn *plan.Turn, modes effects.Mode) {
	g.wrap(turn.Ask.From.Span, replacement, func(inner string) string {
		locals := make([]string, len(turn.Locals))
		for i, l := range turn.Locals {
			if locals[i] = l.Name; effects.IsContainer(l.Type) {
				locals[i] = "copy(" + l.Name + ")"
			}
		}
		text := fmt.Sprintf("if world.gp_give(%d, [%s]) {}", turn.Number, strings.Join(locals, ", "))
		if modes&effects.InInit != 0 {
			return "if gp_live { " + text + " } else { " + inner + " }"
		}
		return text
	})
}

// primitive edits a statement that calls one of GAMA's own actions.
func (g *generator) primitive(at syntax.Span, call *types.Call, kinds []*effects.Species) {
	switch name := call.Action.Name; {
	case effects.Stops(call):
		g.replace(at, "gp_stopped <- true;")
	case name == "post":
		g.wrap(at, replacement, func(string) string { return g.post(call) })
	case name == "die":
		g.wrap(at, replacement, func(inner string) string { return leave(call.Owner.Type(), kinds) + inner })
	case name == "goto":
		g.goTo(at, call)
	}
}

// leave returns what comes before a death. A plain agent has none of the library's actions.
func leave(self *value.Type, kinds []*effects.Species) string {
	if self.IsSpecies() {
		return "do gp_leave(); "
	}
	var text strings.Builder
	for _, s := range kinds {
		fmt.Fprintf(&text, "if species_of(self) = %s { ask %[1]s(self) { do gp_leave(); } } ", s.Name)
	}
	return text.String()
}

func (g *generator) post(call *types.Call) string {
	contents := types.Bare(effects.Argument(call, "contents"))
	view := struct {
		Recipient, Contents, Delay string
		Whole                      bool // the contents are an int
	}{g.code(effects.Argument(call, "recipient")), g.code(contents), g.code(effects.Argument(call, "delay")), contents.Type() == value.Int}
	var text strings.Builder
	_ = library.ExecuteTemplate(&text, "post.gaml", view) // the tests cover the template, and a Builder cannot fail
	return text.String()
}

// save makes a file be written once. Every LP computes the data, which may take a
// meeting, under names that give a CSV file a readable header.
func (g *generator) save(s *types.Save) {
	g.wrap(s.From.Span, replacement, func(inner string) string {
		items, listed := effects.Columns(s)
		// A list of agents is also worked out first, since GAMA 2026 would not draw it just once.
		whole := !listed && types.Bare(s.Data).Type().Kind == value.KindList && types.MayDraw(s.Data)
		if !g.Effects.SaveMatters(s) {
			return "if world.gp_once() { " + inner + " }"
		} else if !g.Effects.SavesEverywhere(s) && !whole {
			return "if world.gp_once() { " + inner + " } else { " + effects.DrySave(s.From, g.text) + " }"
		}
		var computed, renamed string
		names := effects.ColumnNames(s)
		for i, item := range items {
			written, t := item.Syntax(), types.Bare(item).Type()
			if !listed {
				written = written.Bare()
			}
			computed += fmt.Sprintf("%s gp_saved_%d <- %s; ", t, i, g.text(written.Span))
			renamed += fmt.Sprintf("%s %s <- gp_saved_%d; ", t, names[i], i)
		}
		list, facets := strings.Join(names, ", "), ""
		if listed {
			list = "[" + list + "]"
		}
		for _, facet := range s.From.Facets {
			if t := effects.SaveFacets[facet.Key]; t != nil {
				computed += fmt.Sprintf("%s gp_saved_%s <- %s; ", t, facet.Key, g.text(facet.Value.Span))
				facets += fmt.Sprintf(" %s: gp_saved_%[1]s", facet.Key)
			} else if facet.Key != "data" {
				facets += " " + g.text(facet.Span)
			}
		}
		return "if true { " + computed + "if world.gp_once() { " + renamed + "save " + list + facets + "; } }"
	})
}

// rewriteStates makes the states of a species that steps run their own enter blocks. GAMA hides
// whether an agent has entered its state, so the staged model keeps that in gp_entered.
func (g *generator) rewriteStates(s *plan.Species) {
	for _, state := range s.States {
		if state.Decl.Block == nil {
			continue
		}
		var entry *syntax.Block
		for _, member := range state.Decl.Body() {
			if member.Keyword == "enter" {
				entry = member.Block
				g.replace(member.Span, "")
			}
		}
		g.wrap(state.Decl.Block.Span, replacement, func(inner string) string {
			name, body := syntax.Quote(state.Name), ""
			if entry != nil {
				body = "if true " + g.text(entry.Span)
			}
			return fmt.Sprintf("{ if gp_entered != %s { gp_entered <- %s; %s } %s", name, name, body, inner[1:])
		})
	}
}
