package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// members returns the model's own part of a species or of the world.
func (g *generator) members(s *plan.Species) (texts []string) {
	texts, _ = g.inherited(s)
	for i, member := range s.Source.Members {
		switch role := model.RoleOf(member); {
		case role == model.Display || s.Source.Guest(member) != nil || s.IsWorld() && member.Keyword == "state":
		case role == model.Attribute:
			texts = append(texts, g.label(member.Span)+g.attribute(s, member))
		case member.Block != nil && (byHand(s) && member.Keyword == "reflex" || s.IsWorld() && member.Keyword == "init"):
			texts = append(texts, fmt.Sprintf("%sunknown gp_member_%d %s", g.label(member.Span), i, g.guardedBody(s, member)))
		default:
			texts = append(texts, g.label(member.Span)+g.text(member.Span))
		}
	}
	if s.IsWorld() {
		states, _ := g.worldMachine()
		texts = append(texts, states...)
	}
	for _, attr := range s.Attrs {
		if attr.Overridden && len(attr.Decls) == 0 { // one of GAMA's own, such as step
			texts = append(texts, fmt.Sprintf("%s %s <- %s;", attr.Type, attr.Name, pinned(attr, g.code(attr.Initial))))
		} else if attr.After != nil && attr.Owner == s.Species && !slices.ContainsFunc(s.Source.Members, func(m *syntax.Stmt) bool { return slices.Contains(attr.Decls, m) }) {
			texts = append(texts, fmt.Sprintf("%s %s <- %s;", attr.Type, attr.Name, pinned(attr, givenValues[attr.Name])))
		}
	}
	return texts
}

// byHand reports whether the library calls the reflexes of s itself.
func byHand(s *plan.Species) bool {
	return s.IsWorld() || s.IsGrid() && !s.Source.Has("control", "fsm")
}

// guardedBody returns a behaviour's block, with its condition inside.
func (g *generator) guardedBody(s *plan.Species, member *syntax.Stmt) string {
	body, when := g.text(member.Block.Span), member.FacetValue("when")
	if when == nil {
		return body
	} else if body = "if (" + g.text(when.Span) + ") " + body; s.IsWorld() {
		body = g.note(when.Span) + body
	}
	return "{ " + body + " }"
}

// givenValues has what GAMA works out for those of its own attributes that draw.
var givenValues = map[string]string{"heading": "rnd(360.0)", "pitch": "rnd(360.0)", "roll": "rnd(360.0)", "location": "location", "neighbors": "neighbors"}

// pinned makes an initial value name the attribute whose draws must come first, without reading it.
func pinned(attr *types.Attr, value string) string {
	if attr.After == nil {
		return value
	}
	return fmt.Sprintf("(self = nil and %s = nil) ? nil : (%s)", attr.After.Name, value)
}

// calls returns the statements that run a species' members with a keyword.
func calls(s *plan.Species, keyword string) (texts []string) {
	for i, member := range s.Source.Members {
		if member.Keyword == keyword && member.Block != nil {
			texts = append(texts, fmt.Sprintf("do gp_member_%d();", i))
		}
	}
	return texts
}

// step returns the statements of the step of an agent or of the world. GAMA's own
// _step_ action skips the updates of a cell, and in GAMA 2026 those of any agent.
func (g *generator) step(s *plan.Species) (texts []string) {
	for _, attr := range s.Updates {
		at := attr.Update.Syntax().Span
		text := attr.Name + " <- " + g.text(at) + ";"
		if g.EndsStep(s.Species, attr) {
			text = fmt.Sprintf("list gp_new_%[1]s <- [nil, (%[2]s)]; if gp_new_%[1]s = nil { return nil; } %[1]s <- gp_new_%[1]s[1];", attr.Name, g.text(at))
		}
		if s.IsWorld() || g.trace {
			text = g.note(at) + text
		}
		if total := g.totals[attr]; total != nil {
			text = fmt.Sprintf("if gp_drain_%d() { %s }", total.Number, text)
		}
		texts = append(texts, g.label(at)+text)
	}
	if _, inherited := g.inherited(s); s.IsWorld() {
		return append(texts, calls(s, "reflex")...)
	} else if byHand(s) {
		return slices.Concat(texts, g.cellStep(s), inherited)
	} else if reflexes, ok := g.reflexes(s); ok {
		return append(texts, reflexes...)
	}
	return append(texts, "do _step_();")
}

// travels reports whether agents that run the code of s are ever created or
// destroyed by a transfer, which must run none of that code.
func (g *generator) travels(s *plan.Species) bool {
	return !g.IsSerial() && !all(s.Family, func(member *types.Species) bool { return everywhere(g.Of(member)) })
}

func (g *generator) muteOnImport(s *plan.Species) {
	if !g.travels(s) {
		return
	}
	for _, member := range s.Source.Members {
		member.Walk(func(stmt *syntax.Stmt) {
			if stmt.Block != nil && slices.Contains([]string{"init", "abort", "exit"}, stmt.Keyword) {
				g.wrap(stmt.Block.Span, guarding, func(inner string) string { return "{ if !gp_importing " + inner + " }" })
			}
		})
	}
}

// attribute declares an attribute so that the library can give it any value that
// it has had, in any order.
func (g *generator) attribute(s *plan.Species, decl *syntax.Stmt) string {
	typ := model.DeclaredType(decl)
	text := typ.String() + " " + decl.Name
	attr, travels := s.Attr(decl.Name), g.travels(s)
	initial := func(e *syntax.Expr) string {
		value := g.text(e.Span)
		if !s.IsWorld() && !s.IsGrid() {
			value = g.traced(e, value)
		}
		if travels && !isLiteral(e) {
			value = "gp_importing ? nil : (" + value + ")"
		}
		return " <- " + pinned(attr, value)
	}
	switch {
	case attr.Overridden:
		text += " <- " + pinned(attr, g.code(attr.Initial))
	case attr.After == nil || decl.Facet("<-") != nil || decl.Facet("init") != nil:
	case attr.Initial != nil: // it is inherited
		text += initial(attr.Initial.Syntax())
	default:
		text += " <- " + pinned(attr, givenValues[attr.Name])
	}
	restored := !g.IsSerial() && slices.ContainsFunc(s.Family, func(member *types.Species) bool { return g.Of(member).Written[decl.Name] })
	for _, facet := range decl.Facets {
		if facet.Key == "on_change" && attr.OnChange != nil {
			text += " on_change: " + g.text(facet.Block.Span)
		}
		if facet.Value == nil {
			continue
		}
		value := g.text(facet.Value.Span)
		switch facet.Key {
		case "<-", "init":
			if !attr.Overridden {
				text += initial(facet.Value)
			}
		case "min", "max":
			if (restored || travels) && (typ.Name == "int" || typ.Name == "float") && !isLiteral(facet.Value) {
				unbounded := map[string]string{"int": "#" + facet.Key + "_int", "float": map[string]string{"min": "-#infinity", "max": "#infinity"}[facet.Key]}
				value = "gp_importing ? " + unbounded[typ.Name] + " : (" + value + ")"
			}
			text += " " + facet.Key + ": " + value
		case "->", "function":
			text += " -> (" + value + ")"
		case "among":
			if !restored && !travels || isLiteral(facet.Value) {
				text += " among: " + value
			}
		}
	}
	return text + ";"
}

func isLiteral(e *syntax.Expr) bool {
	switch e.Kind {
	case syntax.Int, syntax.Float, syntax.String:
		return true
	case syntax.Name:
		return e.Op == "true" || e.Op == "false" || e.Op == "nil"
	case syntax.Unit, syntax.Unary, syntax.List, syntax.Point:
		return all(e.Args, isLiteral)
	default:
		return false
	}
}

// header returns the facets that a staged species keeps.
func (g *generator) header(s *plan.Species) string {
	text, dropped := "", []string{"parallel", "schedules", "frequency", "mirrors"}
	if s.IsGrid() && !byHand(s) { // no other kind of cell has a _step_
		text, dropped = " use_regular_agents: true", append(dropped, "use_regular_agents")
	}
	for _, facet := range s.Source.Facets {
		if !slices.Contains(dropped, facet.Key) && s.Source.Facet(facet.Key) == facet.Value {
			text += " " + g.text(facet.Span)
		}
	}
	return text
}
