package stage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// stepInOrder returns the step of an agent or of the world, with the turns that follow it.
func (g *generator) stepInOrder(s *plan.Species) []string {
	texts := g.step(s)
	if s.IsWorld() && len(s.States) > 0 {
		_, state := g.worldMachine()
		texts = append(texts, state)
	}
	for _, turn := range g.Order.Steps[s.Species] {
		texts = append(texts, g.label(turn.Species.Source.Decl.Span)+g.takeTurn(turn))
	}
	return texts
}

func (g *generator) takeTurn(turn *effects.OrderedTurn) string {
	s := turn.Species
	opening, first := g.opening(turn)
	step := fmt.Sprintf("do gp_step_%d();", s.Number)
	if s.Host == nil && len(g.Order.Steps[s]) == 0 && !slices.ContainsFunc(s.Updates, func(attr *types.Attr) bool { return g.EndsStep(s, attr) }) {
		step = strings.Join(g.step(g.Of(s)), " ") + g.label(s.Source.Decl.Span)
	}
	var text string
	switch schedule := s.Facets["schedules"]; {
	case schedule == nil && s.Host != nil:
		text = fmt.Sprintf("ask list(%s) { %s }", s.Name, step)
	case schedule == nil:
		text = g.askAll(turn, "list("+s.Name+")", opening, first+step)
	case isOfOneKind(turn):
		text = g.askAll(turn, fmt.Sprintf("list<%s>(%s)", s.Name, g.code(schedule)), opening, first+step)
	default:
		var steps []string
		for _, kind := range turn.Kinds {
			steps = append(steps, fmt.Sprintf("if gp_kind = %d { ask %s(self) { do gp_step_%[1]d(); } }", kind.Number, kind.Name))
		}
		first = strings.ReplaceAll(first, "world.", "myself.") // for a mere agent, GAMA does not know the world's actions
		text = fmt.Sprintf(`ask list<agent>(%s) where (gp_e: gp_e != nil) { %sint gp_kind <- int(point(self get "gp_tag").y); %s }`,
			g.code(schedule), g.forAnyone(first), strings.Join(steps, " else "))
	}
	stream, before := plan.Streams(s)
	if s.Host == nil {
		text = fmt.Sprintf("if gp_begin_turn(%d) { %s do gp_end_turn(); }", stream, text)
	}
	if s.Target != nil {
		text = fmt.Sprintf("do gp_mirror_%d(); %s", s.Number, text)
	}
	if frequency := s.Facets["frequency"]; frequency != nil {
		text = "if world.gp_every(" + g.code(frequency) + ") { " + text + " }"
	}
	if s.Host == nil && plan.Prepares(s) {
		text = fmt.Sprintf("gp_line <- 0; seed <- gp_stream(%d); %s", before, text)
	}
	return text
}

// askAll returns the turn of a list of agents of one species, which Steps.java runs if it is there.
func (g *generator) askAll(turn *effects.OrderedTurn, agents, opening, step string) string {
	s, draws, keys := turn.Species, g.Effects.Draws(turn), ""
	if draws {
		keys = "loop while: length(gp_keys) < length(gp_these) { gp_place <- length(gp_keys); do gp_next_key(); } "
	}
	return fmt.Sprintf(`list<%s> gp_these <- %s; if gp_stepping != nil { %sgp_stepper <- list<unknown>(["%[1]s", "gp_step_%[4]d", %t, gp_these]); } else { %sask gp_these { %s } }`,
		s.Name, agents, keys, s.Number, draws, opening, step)
}

// opening returns the statements that come before a turn's ask, and those that start each of its steps.
func (g *generator) opening(turn *effects.OrderedTurn) (before, each string) {
	const actor, count = "gp_actor <- self; ", "gp_place <- gp_place + 1; "
	s, draws := turn.Species, g.Effects.Draws(turn)
	scheduled := turn.Ask == nil && s.Facets["schedules"] != nil
	whole := !scheduled && (turn.Ask == nil || types.HasForm[*types.Population](types.Bare(turn.Ask.Target)))
	switch {
	case s.Host != nil && turn.Ask == nil:
		return "", ""
	case !draws && whole && !g.Of(s).Dies && s.Host == nil:
		return fmt.Sprintf("gp_place <- length(%s); ", s.Name), actor
	case !draws:
		return "", actor + count
	}
	seed := "seed"
	if scheduled && !isOfOneKind(turn) || g.hidesSeed() {
		seed = "world.seed"
	}
	return "", "if gp_quick { gp_stepper <- self; } else { " + actor + seed +
		" <- (gp_place < length(gp_keys) ? gp_keys[gp_place] : world.gp_next_key()) * gp_turn_key; " + count + "} "
}

// isOfOneKind reports whether a turn's schedule can only give agents of its very species.
func isOfOneKind(turn *effects.OrderedTurn) bool {
	return turn.Own && !turn.Species.IsWorld() && turn.Species.Host == nil && len(turn.Species.Family) == 1
}

// hidesSeed reports whether the name seed may mean anything but the world's.
func (g *generator) hidesSeed() (hides bool) {
	for _, s := range g.Species {
		hides = hides || s.Has("seed")
	}
	for s := range g.Effects.Run {
		hides = hides || s.Syntax().Name == "seed"
	}
	return hides
}

// putConstantsInOrder writes out the constant globals in the agents' steps, except where a statement may show their names.
func (g *generator) putConstantsInOrder() {
	for s := range g.Reached {
		if _, solves := s.(*types.Solve); solves {
			return // it changes variables that no statement assigns
		}
	}
	put := func(e types.Expr) bool {
		if read, ok := e.(*types.Attribute); ok && read.Attr.Name != "seed" && !g.World.Written[read.Attr.Name] {
			g.putConstant(read)
		}
		return !types.HasForm[*types.Opaque](e)
	}
	within := func(s types.Stmt) bool {
		switch s.(type) {
		case *types.Declare, *types.Assign, *types.Do, *types.If, *types.Loop, *types.Ask, *types.Return:
			exprs, _ := types.Parts(s)
			for _, e := range exprs {
				types.Walk(e, put)
			}
			return g.Reached[s]
		}
		return false
	}
	for _, s := range g.Species {
		for _, attr := range s.Updates {
			types.Walk(attr.Update, put)
		}
		for _, reflex := range s.Reflexes {
			types.Walk(reflex.When, put)
			types.WalkBlock(reflex.Body, within)
		}
		for _, member := range s.Source.Members {
			if action := s.Action(member.Name); action != nil && action.Decl == member {
				types.WalkBlock(action.Body, within)
			}
		}
	}
	for ask := range g.Order.Asks {
		types.WalkBlock(ask.Body, within)
	}
}
