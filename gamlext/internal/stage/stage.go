// Package stage writes a planned model as one file that a stock GAMA can run as an LP.
//
// The model's own text is edited at the places that the plan names, and the library in this folder
// is added. Every edit must be harmless in init, where a routine may also be called. Some edits
// only spare GAMA work, and leave the result as it is.
package stage

import (
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
)

//go:embed library/*.gaml serial/*.gaml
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
}).ParseFS(libraryFiles, "library/*.gaml", "serial/*.gaml"))

// A generator writes one staged model. It makes every edit before it takes any text.
type generator struct {
	*plan.Plan
	editor
	elisions
	trace bool

	program *Program
	view    modelView
	types   wire.Types
	labels  map[syntax.Span]int
	records map[*plan.Species][]field
	totals  map[*types.Attr]*plan.Total
	queries []*query
	dirtied map[string]bool // the attributes that are marked one by one when written
}

// Stage writes a model. With trace, it records the line that it is running, at some cost.
func Stage(p *plan.Plan, trace bool) (*Program, error) {
	dir, err := filepath.Abs(filepath.Dir(p.Model.Source.Path))
	if err != nil {
		return nil, err
	}
	working, err := p.Model.Source.WorkingPath()
	if err != nil {
		return nil, err
	}
	g := &generator{
		Plan: p, trace: trace, program: &Program{Torus: p.Torus, Labels: []syntax.Span{{}}},
		view: modelView{Dir: syntax.Quote(working), Serial: p.IsSerial()}, types: wire.Types{Dir: dir, Serial: p.IsSerial()}, labels: map[syntax.Span]int{},
		records: map[*plan.Species][]field{}, totals: map[*types.Attr]*plan.Total{}, dirtied: map[string]bool{},
	}
	for _, s := range p.Species {
		g.types.Species = append(g.types.Species, s.Name)
	}
	for _, total := range slices.Backward(p.Totals) {
		g.totals[total.Attr] = total
	}
	var text strings.Builder
	if p.IsSerial() {
		err = library.ExecuteTemplate(&text, "serial.gaml", g.serial())
	} else {
		g.rewrite()
		g.describe()
		err = library.ExecuteTemplate(&text, "model.gaml", g.view)
	}
	g.program.Text = strings.ToValidUTF8(text.String(), "?") // comments may be in any code page
	return g.program, err
}

// rewrite makes the edits. Their order does not matter, since each has a span and a layer to itself.
func (g *generator) rewrite() {
	g.elide()
	g.guard()
	g.rewriteQueries()
	for e, modes := range g.Effects.Evaluated {
		g.rewriteExpr(e, modes)
	}
	for s, modes := range g.Effects.Run {
		g.rewriteStmt(s, modes)
	}
	for _, r := range g.Effects.Remotes {
		g.track(r)
	}
	for _, s := range g.Scheduled {
		g.rewriteStates(s)
		g.inlineActions(s)
	}
	g.inlineActions(g.World)
	for _, s := range g.Species {
		g.muteOnImport(s)
	}
	g.rewriteMy()
	g.rewriteAsksOfAnyone()
	g.Model.Source.Adapt(g.replace)
	g.labelStatements()
}

// describe fills in the program, and what the library's templates read.
func (g *generator) describe() {
	for _, s := range g.Species {
		g.records[s] = g.record(s)
	}
	g.variables()
	g.describeWorld()
	g.describeTotals()
	g.describeStep()
	g.describeSnapshot()
	g.describeSpecies()
	g.describeTurns()
	for _, q := range g.queries {
		g.describeQuery(q)
	}
}

// code returns the edited text of an expression, with any parentheses around it.
func (g *generator) code(e types.Expr) string { return g.text(e.Syntax().Span) }

// substitute edits an expression within its parentheses.
func (g *generator) substitute(e types.Expr, apply func(inner string) string) {
	g.wrap(effects.Written(e).Span, replacement, apply)
}

// everywhere reports whether every LP has every agent of s, in its true place.
func everywhere(s *plan.Species) bool { return s.Replicated || s.Frozen() }

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}
