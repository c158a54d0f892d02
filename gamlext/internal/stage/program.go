package stage

import (
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/survey"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
	"github.com/gamapar/gamapar/lp"
)

// A Program is a staged model, with what is needed to talk to it.
type Program struct {
	Text          string
	Torus, Serial bool
	// Labels are places in the model's own files. The comment /*@n*/ in Text says
	// that what follows comes from Labels[n]; label 0 is the library.
	Labels []syntax.Span

	Species []lp.Species
	// Channels starts with one for all the attributes of each species.
	Channels []Channel
	Phases   []*plan.Turn
	Totals   []lp.Op
	Letter   wire.Codec // of a message's contents

	Parameters, Globals, Outputs []Variable
	// Asked has the scenario's parameters, with the values that it gave them.
	Asked []Variable
	// Attributes has the declared attributes that are in the agents' records.
	Attributes []Attribute
	// Survey is nil if the model has no map.
	Survey *survey.Survey
}

// An Attribute has the type that staging took it to have.
type Attribute struct {
	Species, Name, Type string
	At                  syntax.Span
}

// A Channel carries some attributes of one species.
type Channel struct {
	Species int
	Fields  []int // nil for all
	Codecs  []wire.Codec
	// Placed says that its rows also have where the agent was, and its next turn.
	Placed bool
}

// A Variable is a global or an output.
type Variable struct {
	Name  string
	Codec wire.Codec
	Value lp.Value
}

// A field is an attribute that is part of an agent's record.
type field struct {
	name  string
	codec wire.Codec
}

// record returns the attributes that make up the state of an agent.
func (g *generator) record(s *plan.Species) (fields []field) {
	for _, attr := range s.Record {
		if fields = append(fields, field{attr.Name, g.types.Of(plan.Carried(attr))}); len(attr.Decls) > 0 && s.Host == nil {
			decl := attr.Decls[0]
			g.program.Attributes = append(g.program.Attributes, Attribute{s.Name, attr.Name, model.DeclaredType(decl).String(), decl.Span})
		}
	}
	return fields
}

func (g *generator) variables() {
	variable := func(attr *types.Attr) Variable {
		return Variable{Name: attr.Name, Codec: g.types.Of(plan.Carried(attr))}
	}
	for _, attr := range g.Parameters {
		g.program.Parameters = append(g.program.Parameters, variable(attr))
	}
	for _, attr := range g.Globals {
		g.program.Globals = append(g.program.Globals, variable(attr))
	}
	if g.Measure {
		g.program.Globals = append(g.program.Globals, Variable{Name: plan.NeedsGlobal, Codec: g.types.Of(value.MapOf(value.String, value.Float))})
		slices.SortFunc(g.program.Globals, func(a, b Variable) int { return strings.Compare(a.Name, b.Name) })
	}
	for _, p := range g.Model.Asked {
		asked := variable(g.World.Attr(p.Name))
		asked.Value = p.Value
		g.program.Asked = append(g.program.Asked, asked)
	}
	if g.program.Survey = survey.Of(g.Model.Source, g.Model.Asked); g.program.Survey != nil {
		g.view.Question = survey.Question
	}
}
