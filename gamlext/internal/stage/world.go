package stage

import (
	"fmt"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// modelView and the other views are what the library's templates read.
type modelView struct {
	Name, Dir, Seeding, Slack string
	Run                       struct{ A, B string }
	Torus, Measure, Serial    bool
	// IsAgent tests gp_value. To GAML's `is`, the cell of a grid is not an agent.
	IsAgent string
	// Question asks where on Earth the world is, if the model may have a map.
	Question string

	Members, Inits, WorldStep           []string
	Parameters, Asked, Globals, Outputs []string
	Dirtied                             []string
	Snapshot                            []saved
	Shown                               int // how many of those, at the start, the agents can see
	Dynamic                             []struct{ Name, Write, Read string }
	Totals                              []totalView
	Species                             []*speciesView
	Channels                            []channelView
	Phases                              []phaseView
	Queries                             []queryView
}

type totalView struct {
	N              int
	Name, Combined string
}

func (g *generator) describeWorld() {
	v, run := &g.view, keyed.Run(g.Seed)
	v.Name, v.Torus = g.Model.Source.Name, g.Torus
	v.Seeding, v.Slack = g.Model.Source.Seeding(g.Seed), syntax.FloatLiteral(lp.Slack)
	v.Run.A, v.Run.B = model.Literal(lp.Int(int(run.A))), model.Literal(lp.Int(int(run.B)))
	v.Measure, v.IsAgent = g.Measure, "gp_value is agent"
	for _, s := range g.Species {
		if s.IsGrid() {
			v.IsAgent += " or gp_value is " + s.Name
		}
	}
	v.Members, v.Inits = g.members(g.World), calls(g.World, "init")

	writes := func(variables []Variable) (texts []string) {
		for _, variable := range variables {
			texts = append(texts, wire.Apply(variable.Codec.Write, variable.Name))
		}
		return texts
	}
	v.Parameters, v.Asked, v.Globals = writes(g.program.Parameters), writes(g.program.Asked), writes(g.program.Globals)
	for _, name := range wire.DynamicTypes {
		codec := g.types.Of(value.Named(name))
		// These run inside other codecs' iterators.
		own := strings.NewReplacer(wire.Element, "gp_dynamic_").Replace
		v.Dynamic = append(v.Dynamic, struct{ Name, Write, Read string }{
			name, wire.Apply(own(codec.Write), "gp_typed"), wire.Apply(own(codec.Read), "gp_packed[1]"),
		})
	}
	g.program.Letter = g.types.Of(value.Unknown)
}

func (g *generator) describeTotals() {
	for _, total := range g.Totals {
		name := total.Attr.Name
		combined, op := name+" + gp_x", lp.Sum
		switch total.Combine {
		case "min":
			combined, op = "min(float("+name+"), gp_x)", lp.Min
		case "max":
			combined, op = "max(float("+name+"), gp_x)", lp.Max
		case "and":
			combined, op = name+" and gp_x > 0", lp.Min
		case "or":
			combined, op = name+" or gp_x > 0", lp.Max
		}
		if total.Attr.Type == value.Int {
			combined = "gp_int(" + combined + ")"
		}
		g.view.Totals = append(g.view.Totals, totalView{total.Number, name, combined})
		g.program.Totals = append(g.program.Totals, op)
	}
}

// describeStep writes a cycle: the world, each species, and then the monitors.
func (g *generator) describeStep() {
	step := g.step(g.World)
	for _, s := range g.Scheduled {
		var text string
		switch {
		case s.Turn != nil:
			text = fmt.Sprintf("if gp_give(%d, []) {}", s.Turn.Number)
		case s.Replicated:
			text = "ask list(" + s.Name + ") { " + strings.Join(g.step(s), " ") + " }"
		default:
			continue
		}
		if frequency := s.Facets["frequency"]; frequency != nil {
			text = "if gp_every(" + g.code(frequency) + ") { " + text + " }"
		}
		step = append(step, text)
	}
	g.view.WorldStep = append(step, g.monitors()...)
}

// monitors returns the statements that work them out.
func (g *generator) monitors() (step []string) {
	for i, monitor := range g.Model.Monitors {
		at, t := monitor.Value.Syntax().Span, plan.MonitorType(monitor)
		name, codec := fmt.Sprintf("gp_output_%d", i), g.types.Of(t)
		declared := fmt.Sprintf("%s %s", t, name)
		if g.IsSerial() { // it must be there after a warning
			declared += "; " + name
		}
		step = append(step, fmt.Sprintf("%s%s%s <- %s;", g.label(at), g.note(at), declared, g.text(at)))
		g.view.Outputs = append(g.view.Outputs, wire.Apply(codec.Write, name))
		g.program.Outputs = append(g.program.Outputs, Variable{Name: monitor.Name, Codec: codec})
	}
	return step
}
