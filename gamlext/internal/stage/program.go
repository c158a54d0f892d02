package stage

import (
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
	"github.com/gamapar/gamapar/lp"
)

// A Program is a staged model, with what is needed to talk to it.
type Program struct {
	Text  string
	Torus bool
	// Labels are places in the model's own files. The comment /*@n*/ in Text says
	// that what follows comes from Labels[n]; label 0 is the library.
	Labels []syntax.Span

	Species []lp.Species
	// Channels starts with one for all the attributes of each species.
	Channels []Channel
	Phases   []int // the species of each
	Totals   []lp.Op
	Letter   wire.Codec // of a message's contents

	Parameters, Globals, Outputs []Variable
	// Asked has the scenario's parameters, with the values that it gave them.
	Asked []Variable
	// Attributes has the declared attributes that are in the agents' records.
	Attributes []Attribute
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

// record returns the attributes that make up the state of an agent, sorted by name.
func (g *generator) record(s *model.Species) (fields []field) {
	attrs := s.Attrs()
	for _, name := range []string{"speed", "heading", "real_speed", "state", "color", "grid_value", "name", "shape"} {
		attr := s.Attr(name)
		if attr == nil || slices.ContainsFunc(attrs, func(a *model.Attr) bool { return a.Name == name }) {
			continue
		}
		set := g.has(written, s, name) || g.has(initialised, s, name)
		if optional := name == "color" || name == "grid_value" || name == "name" || name == "shape"; !optional || set ||
			name == "name" && g.has(named, s, "") && !g.everywhere(s) {
			attrs = append(attrs, attr)
		}
	}
	if s.Has("control", "fsm") {
		attrs = append(attrs, enteredAttr)
	}
	for _, attr := range attrs {
		steady := g.frozen(s) && !g.has(written, s, attr.Name)
		if attr.Function() != nil || attr.Name == "location" || attr.Name == "shape" && steady {
			continue
		}
		codec, ok := g.types.Of(attr.Type)
		if attr.Name != "shape" && strings.Contains(attr.Type.String(), "geometry") {
			ok = ok && len(g.load(store{name: attr.Name}, geometryType).kinds) == 0
		}
		if ok {
			if fields = append(fields, field{attr.Name, codec}); attr.Decls != nil {
				g.program.Attributes = append(g.program.Attributes, Attribute{s.Name, attr.Name, attr.Type.String(), attr.Decls[0].Span})
			}
		} else if !steady {
			g.report(attr.Decls[0].Span, untransferable, attr.Type.String()+" "+attr.Name)
		}
	}
	slices.SortFunc(fields, func(a, b field) int { return strings.Compare(a.name, b.name) })
	return fields
}

// variables sorts the globals into those that init or the run assigns and the
// parameters, which keep the value that they were declared with.
func (g *generator) variables() {
	for _, attr := range g.World.Attrs() {
		codec, ok := g.types.Of(attr.Type)
		changing := g.has(written, g.World, attr.Name)
		if !ok || attr.Function() != nil || !isWritable(attr) || attr.Type.Name == "geometry" && !changing {
			continue
		}
		v := Variable{Name: attr.Name, Codec: codec}
		if changing || g.has(initialised, g.World, attr.Name) || len(g.load(store{attr.Name, true}, attr.Type).kinds) > 0 {
			g.program.Globals = append(g.program.Globals, v)
		} else {
			g.program.Parameters = append(g.program.Parameters, v)
		}
	}
	if g.options.Measure {
		codec, _ := g.types.Of(model.Named("map", stringType, floatType))
		g.program.Globals = append(g.program.Globals, Variable{Name: NeedsGlobal, Codec: codec})
	}
	for _, list := range [][]Variable{g.program.Globals, g.program.Parameters} {
		slices.SortFunc(list, func(a, b Variable) int { return strings.Compare(a.Name, b.Name) })
	}
	for _, p := range g.asked {
		codec, _ := g.types.Of(g.World.Attr(p.Name).Type)
		g.program.Asked = append(g.program.Asked, Variable{p.Name, codec, p.Value})
	}
}
