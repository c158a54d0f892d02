package stage

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// A setting is a model with a scenario's options checked and applied.
type setting struct {
	*model.Model
	options Options
	// initial has the globals' initial values that the experiment or the scenario gives.
	initial  map[string]*syntax.Expr
	asked    []lp.Named     // the scenario's parameters, in the types of their globals
	lineage  []*syntax.Stmt // the experiment and its parents
	monitors []*syntax.Stmt
	// assigned has every name that any statement assigns, in any scope.
	assigned map[string]bool
}

func newSetting(m *model.Model, o Options) (*setting, error) {
	s := &setting{Model: m, options: o, initial: map[string]*syntax.Expr{}, assigned: map[string]bool{}}
	m.Walk(func(stmt *syntax.Stmt) {
		if target := targetOf(stmt); target != nil {
			s.assigned[attributeOf(target).Op] = true
		}
	})
	if err := s.useExperiment(o.Experiment); err != nil {
		return nil, err
	}
	var species, globals []string
	for _, sp := range m.Species {
		species = append(species, sp.Name)
	}
	for _, attr := range m.World.Attrs() {
		if attr.Function() == nil {
			globals = append(globals, attr.Name)
		}
	}
	for _, declared := range o.Species {
		if m.Find(declared.Name) == nil {
			return nil, &lp.UnknownNameError{Kind: "species", Name: declared.Name, Known: species}
		}
	}
	for _, total := range o.Totals {
		if !slices.Contains(globals, total.Name) {
			return nil, &lp.UnknownNameError{Kind: "global", Name: total.Name, Known: globals}
		}
		types := map[bool][]string{true: {"bool"}, false: {"int", "float"}}[total.Combine == "and" || total.Combine == "or"]
		if typ := m.World.Attr(total.Name).Type; !slices.Contains(types, typ.Name) {
			return nil, fmt.Errorf("global %s has the type %s, which cannot be combined by %s", total.Name, typ, total.Combine)
		}
	}
	for _, p := range o.Parameters {
		if !slices.Contains(globals, p.Name) {
			return nil, &lp.UnknownNameError{Kind: "parameter", Name: p.Name, Known: globals}
		}
		if err := s.setParameter(p); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(s.asked, func(a, b lp.Named) int { return strings.Compare(a.Name, b.Name) })
	return s, nil
}

// useExperiment takes the parameter values and monitors of an experiment and its parents.
func (s *setting) useExperiment(name string) error {
	for name != "" && len(s.lineage) <= len(s.Experiments) {
		var names []string
		var found *syntax.Stmt
		for _, experiment := range s.Experiments {
			if names = append(names, experiment.Name); experiment.Name == name {
				found = experiment
			}
		}
		if found == nil {
			return &lp.UnknownNameError{Kind: "experiment", Name: name, Known: names}
		}
		s.lineage, name = append(s.lineage, found), ""
		if parent := found.FacetValue("parent"); parent != nil {
			name = parent.Op
		}
	}
	for _, experiment := range slices.Backward(s.lineage) {
		experiment.Walk(func(stmt *syntax.Stmt) {
			variable, value := stmt.FacetValue("var"), stmt.FacetValue("<-", "init")
			switch {
			case stmt.Keyword == "parameter" && variable != nil && value != nil:
				s.initial[variable.Op] = value
			case stmt.Keyword == "monitor" && stmt.FacetValue("value") != nil:
				s.monitors = append(s.monitors, stmt)
			}
		})
	}
	return nil
}

func (s *setting) setParameter(p lp.Named) error {
	typ := s.World.Attr(p.Name).Type
	value, err := convert(p.Value, typ)
	if err != nil {
		return &lp.ParameterError{Name: p.Name, Err: err}
	}
	// Parsing the literal lets the analysis see the value.
	file, err := syntax.Parse(syntax.NewSource("parameter "+p.Name, "model m global { unknown x <- "+literal(value)+"; }"))
	if err != nil {
		return err
	}
	s.initial[p.Name] = file.Sections[0].Body()[0].FacetValue("<-")
	s.asked = slices.DeleteFunc(s.asked, func(old lp.Named) bool { return old.Name == p.Name })
	s.asked = append(s.asked, lp.Named{Name: p.Name, Value: value})
	return nil
}

// Scalars has the kind of each of GAML's simplest types.
var Scalars = map[string]lp.Kind{"bool": lp.KindBool, "int": lp.KindInt, "float": lp.KindFloat, "string": lp.KindText}

func convert(v lp.Value, t *syntax.Type) (lp.Value, error) {
	if kind, ok := Scalars[t.Name]; ok {
		return v.As(kind)
	}
	switch {
	case t.Name != "list" && t.Name != "point" && t.Name != "unknown":
		return v, fmt.Errorf("a %s cannot be set from a scenario; set it in an experiment of the model", t)
	case t.Name == "unknown":
		return v, nil
	case v.Kind != lp.KindList || t.Name == "point" && len(v.Items) != 2 && len(v.Items) != 3:
		return v, fmt.Errorf("%v is not a %s; write one like [1, 2] in the scenario file", v, t)
	}
	item, out := element(t), lp.List()
	if t.Name == "point" {
		item, out.Kind, v.Items = floatType, lp.KindPoint, append(slices.Clone(v.Items), lp.Float(0))[:3]
	}
	for _, raw := range v.Items {
		converted, err := convert(raw, item)
		if err != nil {
			return v, err
		}
		out.Items = append(out.Items, converted)
	}
	return out, nil
}

func literal(v lp.Value) string {
	items := make([]string, len(v.Items))
	for i, item := range v.Items {
		items[i] = literal(item)
	}
	switch v.Kind {
	case lp.KindText:
		return syntax.Quote(v.Text)
	case lp.KindFloat:
		return syntax.FloatLiteral(v.Float)
	case lp.KindList:
		return "[" + strings.Join(items, ", ") + "]"
	case lp.KindPoint:
		return "{" + strings.Join(items, ", ") + "}"
	case lp.KindInt:
		if v.Int == math.MinInt32 {
			return "(-2147483647 - 1)"
		}
	default:
	}
	return v.String()
}

// seeding declares the generator for the draws that GAMA makes while it loads a
// model, such as a grid's, unless the model does. An experiment's seed is ignored.
func (s *setting) seeding() (text string) {
	if s.World.Attr("rng").Decls == nil {
		text += `string rng <- "java"; `
	}
	if s.World.Attr("seed").Decls == nil {
		text += "float seed <- " + syntax.FloatLiteral(keyed.Run(s.options.Seed).Turn(-2, 0).Key()) + ";"
	}
	return text
}

// initialOf returns the initial value of a global in this setting, or nil.
func (s *setting) initialOf(a *model.Attr) *syntax.Expr {
	if e := s.initial[a.Name]; e != nil {
		return e
	}
	return a.Initial()
}

// declared returns what the scenario says of a species or its nearest ancestor.
func (s *setting) declared(species *model.Species) Declared {
	for p := species; p != nil; p = p.Parent {
		if i := slices.IndexFunc(s.options.Species, func(d Declared) bool { return d.Name == p.Name }); i >= 0 {
			return s.options.Species[i]
		}
	}
	return Declared{}
}

// total returns the index of a global among those that agents add to, or -1.
func (s *setting) total(name string) int {
	return slices.IndexFunc(s.options.Totals, func(t Total) bool { return t.Name == name })
}
