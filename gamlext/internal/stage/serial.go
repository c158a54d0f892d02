package stage

import (
	"fmt"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
)

// serialView is what the templates of a serial plan read.
type serialView struct {
	modelView
	Species  []*orderedView
	FirstAsk int
	Captures bool
	Stepping []*types.Species
	Diffused []string // what runs after GAMA's step
}

type orderedView struct {
	N                     int
	Name, Header          string
	Everyone              string // its agents, in the world's scope
	Grid, Nested          bool
	Captures              bool
	Mirrored, Target      string // the agents that it mirrors and their type, if any
	Members, Step, Writes []string
	Guests                []*orderedView
}

// serial makes the edits of a serial plan, which leave GAML its own meaning, and describes it.
func (g *generator) serial() serialView {
	g.screenDates()
	g.putConstantsInOrder()
	for e := range g.Effects.Evaluated {
		g.rewriteInOrder(e)
	}
	for s := range g.Effects.Run {
		g.rewriteStmtInOrder(s)
	}
	for _, s := range append([]*plan.Species{g.World}, g.Species...) {
		g.inlineActions(s)
	}
	g.spareTheDead()
	g.rewriteMy()
	g.rewriteAsksOfAnyone()
	g.Model.Source.Adapt(g.replace)
	g.labelStatements()

	g.variables()
	g.describeWorld()
	v := serialView{FirstAsk: plan.FirstAsk, Captures: g.Order.Captures, Stepping: g.World.Stepping}
	for _, s := range g.Species {
		v.Species = append(v.Species, g.describeOrdered(s))
		if s.Host != nil {
			v.Species[s.Host.Number].Guests = append(v.Species[s.Host.Number].Guests, v.Species[s.Number])
		}
	}
	for _, s := range g.Order.Mirrors {
		g.view.Inits = append(g.view.Inits, fmt.Sprintf("do gp_mirror_%d();", s.Number))
	}
	var step []string
	for _, reflex := range g.Order.Supervising {
		v.Members = append(v.Members, fmt.Sprintf("%sunknown gp_supervise_%d %s", g.label(reflex.Decl.Span), len(step), g.guardedBody(g.World, reflex.Decl)))
		step = append(step, fmt.Sprintf("do gp_supervise_%d();", len(step)))
	}
	step = append(append(step, g.stepInOrder(g.World)...), fmt.Sprintf("seed <- gp_stream(%d);", plan.MonitorStream))
	g.view.WorldStep, g.view.Members = append(step, g.monitors()...), append(g.view.Members, v.Members...)
	v.modelView, v.Diffused, g.program.Serial = g.view, g.afterDiffusion(), true
	return v
}

// spareTheDead ends the step of an agent that dies in a state. GAMA would still test its transitions,
// with nil for every attribute, and so might raise an error or draw from its host's stream.
func (g *generator) spareTheDead() {
	for _, s := range g.Species {
		for _, state := range s.States {
			for _, transition := range state.Transitions {
				if when := transition.Decl.FacetValue("when"); when != nil && s.Dies {
					g.wrap(when.Span, bookkeeping, func(inner string) string { return "(dead(self) ? false : bool(" + inner + "))" })
				}
			}
		}
	}
}

func (g *generator) rewriteInOrder(e types.Expr) {
	switch e := e.(type) {
	case *types.Attribute:
		if e.Attr == g.World.Attr("seed") {
			g.substitute(e, func(inner string) string { return "(gp_live ? gp_first_seed : " + inner + ")" })
		}
	case *types.Opaque:
		if e.Name == "agents" && listsPopulations(e.Means) {
			g.substitute(e, func(string) string { return "gp_agents" })
		}
	case *types.World:
		if written := effects.Written(e); written.IsName("simulations") {
			g.replace(written.Span, "world")
		}
	}
}

func listsPopulations(e types.Expr) bool { return types.Contains(e, types.HasForm[*types.Population]) }

func (g *generator) rewriteStmtInOrder(s types.Stmt) {
	switch s := s.(type) {
	case *types.Ask:
		if parallel := s.From.Facet("parallel"); parallel != nil {
			g.replace(parallel.Span, "")
		}
		if turn := g.Order.Asks[s]; turn != nil {
			before, each := g.opening(turn)
			g.wrap(s.From.Block.Span, replacement, func(inner string) string { return "{ " + each + inner[1:] })
			g.wrap(s.From.Span, replacement, func(inner string) string {
				return "if gp_begin_turn(gp_next_ask()) { " + before + inner + " do gp_end_turn(); seed <- gp_stream(gp_next_ask()); }"
			})
		}
	case *types.Do:
		// A path is kept only on a graph or a grid, where finding it is slow. In open space GAMA
		// would round differently on one that it has kept.
		if call, _ := s.Call.(*types.Call); g.Effects.Primitives[s] != nil && call.Action.Name != "post" &&
			(effects.Stops(call) || call.Action.Name == "goto" && effects.Argument(call, "on") == nil) {
			g.primitive(s.From.Span, call, nil)
		}
	case *types.Say:
		g.say(s)
	case *types.Save:
		g.saveInOrder(s)
	}
}

func (g *generator) describeOrdered(s *plan.Species) *orderedView {
	decl := s.Source.Decl
	v := &orderedView{
		N: s.Number, Name: s.Name, Header: g.label(decl.Span) + decl.Keyword + " " + s.Name + g.header(s),
		Everyone: g.everyone(s.Species), Grid: s.IsGrid(), Nested: s.Host != nil, Members: g.members(s), Step: g.stepInOrder(s),
	}
	if v.Captures = g.Order.Captures; s.Target != nil {
		v.Mirrored, v.Target = g.code(s.Facets["mirrors"]), "agent"
		if t := s.Target.Type; t.IsSpecies() {
			v.Target = t.Name
		}
	}
	channel := Channel{Species: s.Number}
	for _, f := range g.record(s) {
		v.Writes, channel.Codecs = append(v.Writes, wire.Apply(f.codec.Write, f.name)), append(channel.Codecs, f.codec)
	}
	g.program.Species, g.program.Channels = append(g.program.Species, s.Info), append(g.program.Channels, channel)
	return v
}

// everyone returns the expression for the agents of a species.
func (g *generator) everyone(s *types.Species) string {
	if s.Host == nil {
		return s.Name
	}
	var parts []string
	for _, host := range s.Host.Family {
		parts = append(parts, fmt.Sprintf("list<agent>(list<%s>(%s) accumulate (gp_host: list(gp_host.%s)))", host.Name, g.everyone(host), s.Name))
	}
	return "(" + strings.Join(parts, " + ") + ")"
}
