package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
)

type speciesView struct {
	N                    int
	Name, Header, Extent string
	Members              []string
	Spans                []string // the lists whose furthest member each agent notes
	Lists                []string // of agents, which never change
	Memos                []int    // the queries whose results go stale when one is born or dies

	Root, Machine, Torus, Measure              bool
	Travels, Mobile, Born, Replicated          bool
	Private, Referenced, Named, Acts, Measured bool
	Receives                                   bool // messages
	Watched                                    bool // gp_at must follow its every move
	Brief                                      bool // an LP that has a copy gets only what can change
	Strays                                     bool // it may leave the world, where GAMA does not always find it
}

func (g *generator) describeSpecies() {
	for _, s := range g.Species {
		decl, machine := s.Source.Decl, s.Source.Has("control", "fsm")
		v := &speciesView{
			N: s.Number, Name: s.Name, Extent: syntax.FloatLiteral(s.Extent), Members: g.members(s), Torus: g.Torus, Measure: g.Measure,
			Header: g.label(decl.Span) + decl.Keyword + " " + s.Name + g.header(s),
			Root:   s.Parent == nil, Machine: machine && (s.Parent == nil || !s.Parent.Source.Has("control", "fsm")),
			Travels: !everywhere(s), Mobile: s.Mobile, Born: s.Born, Replicated: s.Replicated,
			Private: s.Info.Private, Referenced: s.Referenced, Named: s.Named, Acts: s.Acts, Measured: s.Measured,
			Receives: s.Info.Receives, Watched: s.Seen || s.Referenced || s.Dies,
			Strays: s.Searched && !g.Torus, Spans: g.spansOf(s.Species), Lists: g.steadyLists(s),
		}
		if g.view.Species = append(g.view.Species, v); !s.Source.IsMail() {
			g.program.Species = append(g.program.Species, s.Info)
		}
		source := "gp_changed_%d"
		if v.Brief = v.Mobile && !v.Private && len(g.changing(s)) < len(g.records[s]); v.Brief {
			source = "gp_entering_%d"
		}
		g.addChannel(s, nil, fmt.Sprintf(source, s.Number))
	}
	for _, s := range g.Species {
		if g.view.Species[s.Number].Brief {
			g.addChannel(s, g.changing(s), fmt.Sprintf("gp_changed_%d", s.Number))
		}
		for _, f := range g.records[s] {
			if source := "gp_dirty_" + f.name; s.Seen && !s.Mobile && s.Written[f.name] {
				if !g.dirtied[f.name] {
					source = "" // it only receives
				}
				g.addChannel(s, []string{f.name}, source)
			}
		}
	}
	for _, q := range g.queries {
		for _, s := range q.Targets {
			if v := g.view.Species[s.Number]; q.remembered {
				v.Memos = append(v.Memos, q.Number)
			}
		}
	}
}

// steadyLists returns the lists of agents that a frozen species has from init, and that assigning does no more than store.
func (g *generator) steadyLists(s *plan.Species) (names []string) {
	for _, attr := range s.Record {
		if s.Frozen() && !s.Replicated && !s.Written[attr.Name] && len(attr.Decls) > 0 && attr.OnChange == nil &&
			attr.Type.Kind == value.KindList && attr.Type.Items().IsSpecies() && attr.Name != "neighbors" && !g.Effects.Mutated(g.Effects.Species[s.Number], attr.Name) {
			names = append(names, attr.Name)
		}
	}
	return names
}

type phaseView struct {
	N       int
	Plan    *plan.Turn
	Species *speciesView
	Locals  []string
	Body    []string
	Answers []int // the queries that keep an answer for the rest of a step

	Lookahead        int
	Speed, AOI, Seed string
	Moved, Limit     string

	Looks, Creates, Moves, Reshapes, Exported bool
}

func (g *generator) describeTurns() {
	for _, turn := range g.Turns {
		g.describeTurn(turn)
	}
	listed := map[[2]int]bool{}
	for _, q := range g.queries {
		for _, turn := range q.found.Turns {
			if v := &g.view.Phases[turn.Number]; q.first != nil && !listed[[2]int{v.N, q.first.Number}] {
				listed[[2]int{v.N, q.first.Number}], v.Answers = true, append(v.Answers, q.first.Number)
			}
		}
	}
}

func (g *generator) describeTurn(turn *plan.Turn) {
	s, info := turn.Species, turn.Species.Info
	v := phaseView{
		N: turn.Number, Plan: turn, Species: g.view.Species[s.Number], Body: g.body(turn),
		Speed: syntax.FloatLiteral(info.Speed), AOI: syntax.FloatLiteral(info.AOI), Seed: "seed", Lookahead: info.Lookahead,
		Moved: g.fromStart("gp_to"), Limit: syntax.FloatLiteral(info.Speed * lp.Slack),
		Looks: turn.Looks || turn.Creates, Creates: turn.Creates,
		Moves: slices.ContainsFunc(turn.Writes, effects.IsPlace), Reshapes: slices.Contains(turn.Writes, "shape"),
		Exported: !info.Private && len(turn.Writes) > 0,
	}
	if s.Attr("seed") != nil {
		v.Seed = "world.seed"
	}
	for i, l := range turn.Locals {
		v.Locals = append(v.Locals, fmt.Sprintf("%s %s <- gp_locals[%d];", l.Type, l.Name, i))
	}
	if v.Exported && !s.Mobile {
		g.addChannel(s, turn.Writes, fmt.Sprintf("gp_stepped_%d", turn.Number))
	}
	g.view.Phases, g.program.Phases = append(g.view.Phases, v), append(g.program.Phases, turn)
}

// body returns the statements of one agent's step.
func (g *generator) body(turn *plan.Turn) []string {
	if turn.Ask == nil {
		return g.step(turn.Species)
	}
	switch block := turn.Ask.From.Block; {
	case block == nil:
		return nil
	case len(turn.Filters) == 0:
		return []string{"if true " + g.text(block.Span)}
	default:
		// A filter belongs to the world's scope, where the agent is `each`.
		return []string{
			turn.Species.Name + " gp_self <- self; bool gp_picked;",
			"ask world { gp_picked <- !empty(" + g.filtered("[gp_self]", turn.Filters) + "); }",
			"if gp_picked " + g.text(block.Span),
		}
	}
}
