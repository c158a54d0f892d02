package stage

import (
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

//go:embed library/*.gaml
var libraryFiles embed.FS

var library = template.Must(template.New("").Funcs(template.FuncMap{
	"join":  func(items []string) string { return strings.Join(items, ", ") },
	"label": func() string { return "\n/*@0*/" },
	// patch looks up who holds the half tile at a column and a row.
	"patch": func(s *speciesView, col, row string) string {
		if s.Torus {
			return fmt.Sprintf("gp_holding[(((%s + 1) div 2) mod gp_cols) + (gp_cols + 1) * (((%s + 1) div 2) mod gp_lines)]", col, row)
		}
		return fmt.Sprintf("gp_holding[((%s + 1) div 2) + (gp_cols + 1) * ((%s + 1) div 2)]", col, row)
	},
}).ParseFS(libraryFiles, "library/*.gaml"))

// A generator writes the staged model from what the last walk found.
type generator struct {
	*walker
	program *Program
	types   wire.Types
	labels  map[syntax.Span]int
	records map[*model.Species][]field
	view    modelView
}

// modelView and the other views are what the library's templates read.
type modelView struct {
	Name, Dir, Seeding, Slack string
	Run                       struct{ A, B string }
	Torus, Measure            bool
	// IsAgent tests gp_value. To GAML's `is`, the cell of a grid is not an agent.
	IsAgent string

	Members, Inits, WorldStep           []string
	Parameters, Asked, Globals, Outputs []string
	Dirtied                             []string
	Snapshot                            []struct{ Get, Set string }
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

func (w *walker) generate() (*Program, error) {
	dir, err := filepath.Abs(filepath.Dir(w.Path))
	if err != nil {
		return nil, err
	}
	g := &generator{
		walker: w, program: &Program{Torus: w.torus(), Labels: []syntax.Span{{}}}, types: wire.Types{Dir: dir},
		labels: map[syntax.Span]int{}, records: map[*model.Species][]field{},
	}
	for _, s := range w.Species {
		g.types.Species = append(g.types.Species, s.Name)
	}
	for _, s := range w.Species {
		g.records[s] = g.record(s)
	}
	g.adapt(&g.editor)
	g.labelStatements()
	g.variables()
	g.describeWorld()
	g.describeSpecies()
	for _, p := range w.phases {
		g.describePhase(p)
	}
	for _, q := range w.queries {
		g.describeQuery(q)
	}
	var text strings.Builder
	err = library.ExecuteTemplate(&text, "model.gaml", g.view)
	g.program.Text = strings.ToValidUTF8(text.String(), "?") // comments may be in any code page
	return g.program, err
}

func (g *generator) describeWorld() {
	v, run := &g.view, keyed.Run(g.options.Seed)
	v.Name, v.Dir, v.Torus = g.Name, syntax.Quote(filepath.ToSlash(g.types.Dir)), g.program.Torus
	v.Seeding, v.Slack = g.seeding(), syntax.FloatLiteral(lp.Slack)
	v.Run.A, v.Run.B = literal(lp.Int(int(run.A))), literal(lp.Int(int(run.B)))
	v.Measure, v.IsAgent = g.options.Measure, "gp_value is agent"
	for _, s := range g.Species {
		if s.IsGrid() {
			v.IsAgent += " or gp_value is " + s.Name
		}
	}
	v.Members, v.Inits, v.Dirtied = g.members(g.World), g.calls(g.World, "init"), g.dirtied

	writes := func(variables []Variable) (texts []string) {
		for _, variable := range variables {
			texts = append(texts, wire.Apply(variable.Codec.Write, variable.Name))
		}
		return texts
	}
	v.Parameters, v.Asked, v.Globals = writes(g.program.Parameters), writes(g.program.Asked), writes(g.program.Globals)
	for _, name := range wire.DynamicTypes {
		codec, _ := g.types.Of(model.Named(name))
		// These run inside other codecs' iterators.
		own := strings.NewReplacer(wire.Element, "gp_dynamic_").Replace
		v.Dynamic = append(v.Dynamic, struct{ Name, Write, Read string }{
			name, wire.Apply(own(codec.Write), "gp_typed"), wire.Apply(own(codec.Read), "gp_packed[1]"),
		})
	}
	g.program.Letter, _ = g.types.Of(unknownType)
	g.describeTotals()
	g.describeStep()
	g.describeSnapshot()
}

func (g *generator) describeTotals() {
	for i, total := range g.options.Totals {
		combined, op := total.Name+" + gp_x", lp.Sum
		switch total.Combine {
		case "min", "max":
			combined, op = fmt.Sprintf("%s(float(%s), gp_x)", total.Combine, total.Name), reductionOps[total.Combine]
		case "and":
			combined, op = total.Name+" and gp_x > 0", lp.Min
		case "or":
			combined, op = total.Name+" or gp_x > 0", lp.Max
		}
		if g.World.Attr(total.Name).Type.Name == "int" {
			combined = "gp_int(" + combined + ")"
		}
		g.view.Totals = append(g.view.Totals, totalView{i, total.Name, combined})
		g.program.Totals = append(g.program.Totals, op)
	}
}

// describeStep writes a cycle: the world, each species, and then the monitors.
func (g *generator) describeStep() {
	step := g.step(g.World)
	for _, s := range g.scheduled() {
		var text string
		switch turn := g.turns[s]; {
		case turn != nil:
			text = fmt.Sprintf("if gp_give(%d, []) {}", turn.number)
		case g.replicated[s]:
			text = "ask list(" + s.Name + ") { " + strings.Join(g.step(s), " ") + " }"
		default:
			continue
		}
		if frequency := s.Facet("frequency"); frequency != nil {
			text = "if gp_every(" + g.text(frequency.Span) + ") { " + text + " }"
		}
		step = append(step, text)
	}
	for i, monitor := range g.monitors {
		e, value := monitor.FacetValue("value"), g.outputs[i]
		codec, ok := g.types.Of(value.typ)
		if !ok {
			g.report(e.Span, untransferable, "the monitor "+monitor.Name)
		}
		name := fmt.Sprintf("gp_output_%d", i)
		step = append(step, fmt.Sprintf("%s%s%s %s <- %s;", g.label(e.Span), g.note(e.Span), value.typ, name, g.text(e.Span)))
		g.view.Outputs = append(g.view.Outputs, wire.Apply(codec.Write, name))
		g.program.Outputs = append(g.program.Outputs, Variable{Name: monitor.Name, Codec: codec})
	}
	g.view.WorldStep = step
}

// describeSnapshot lists what the world's step changes. Each turn runs with its
// own copy, and each attempt at a cycle starts from one.
func (g *generator) describeSnapshot() {
	add := func(get, set string) {
		set = wire.Apply(set, fmt.Sprintf("gp_saved[%d]", len(g.view.Snapshot)))
		g.view.Snapshot = append(g.view.Snapshot, struct{ Get, Set string }{get, set})
	}
	copied := func(attr *model.Attr, global bool, text string) string {
		if attr.Name == "shape" || slices.ContainsFunc(g.mutated, func(m mutation) bool { return m.holder == store{attr.Name, global} }) {
			return "copy(" + text + ")"
		}
		return text
	}
	for _, name := range []string{"gp_cycle", "gp_time", "gp_given"} {
		add(name, name+" <- $;")
	}
	for i := range g.options.Totals {
		add(fmt.Sprintf("gp_drained_%d", i), fmt.Sprintf("gp_drained_%d <- $;", i))
	}
	for _, attr := range g.World.Attrs() {
		if g.has(written, g.World, attr.Name) {
			add(copied(attr, true, attr.Name), attr.Name+" <- "+copied(attr, true, "$")+";")
		}
	}
	for _, s := range g.Species {
		if !g.replicated[s] {
			continue
		}
		var attrs []*model.Attr
		for _, f := range append([]field{{name: "location"}}, g.records[s]...) {
			if f.name == enteredAttr.Name {
				attrs = append(attrs, enteredAttr)
			} else if g.has(written, s, f.name) || f.name == "shape" {
				attrs = append(attrs, s.Attr(f.name))
			}
		}
		var gets, sets []string
		for i, attr := range attrs {
			gets = append(gets, copied(attr, false, "each."+attr.Name))
			sets = append(sets, attr.Name+" <- "+copied(attr, false, fmt.Sprintf("gp_state[%d]", i))+";")
		}
		add(fmt.Sprintf("(list(%s) as_map (each::list<unknown>([%s])))", s.Name, strings.Join(gets, ", ")),
			fmt.Sprintf("ask list(%s) { list gp_state <- list(map($)[self]); %s }", s.Name, strings.Join(sets, " ")))
	}
}
