package stage

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// PlainMark starts the line with which a plain model says that it has ended.
const PlainMark = "gamapar: ended "

// Plain returns the model as GAMA runs it alone, with a scenario's parameters and
// no displays. Its init draws the same numbers as the staged model's, so both
// start from the same world. With parallel, GAMA steps agents on several threads.
func Plain(m *model.Model, o Options, cycles int, parallel bool) (string, error) {
	s, err := newSetting(m, o)
	if err != nil {
		return "", err
	}
	dir, err := filepath.Abs(filepath.Dir(m.Path))
	if err != nil {
		return "", err
	}
	run := keyed.Run(o.Seed)
	view := struct {
		Name, Facets, Dir, Seeding, InitSeed, Mark string
		Cycles                                     int
		Members, Inits, Species                    []string
		Outputs, Globals, Counts                   []string
	}{
		Name: m.Name, Cycles: cycles, Mark: syntax.Quote(PlainMark), Dir: syntax.Quote(filepath.ToSlash(dir)),
		Seeding: s.seeding(), InitSeed: syntax.FloatLiteral(run.Turn(-1, 0).Key()),
	}
	var e editor
	s.adapt(&e)
	for _, facet := range m.World.Facets {
		view.Facets += " " + facet.Text()
	}
	m.Walk(func(stmt *syntax.Stmt) {
		if action := operand(stmt); stmt.Keyword == "do" && action != nil && (action.Op == "pause" || action.Op == "halt") {
			e.replace(stmt.Span, "gp_stopped <- true;")
		}
	})
	for i, member := range m.World.Members {
		text, override := e.text(member.Span), s.initial[member.Name]
		switch {
		case member.Keyword == "init" && member.Block != nil:
			text = fmt.Sprintf("unknown gp_member_%d %s", i, e.text(member.Block.Span))
			view.Inits = append(view.Inits, fmt.Sprintf("do gp_member_%d();", i))
		case model.RoleOf(member) == model.Attribute && override != nil:
			if initial := member.FacetValue("<-", "init"); initial != nil {
				e.replace(initial.Span, override.Text())
				text = e.text(member.Span)
			} else {
				text = strings.TrimSuffix(text, ";") + " <- " + override.Text() + ";"
			}
		}
		view.Members = append(view.Members, text)
	}
	for _, species := range m.Species {
		if parallel && species.Facet("parallel") == nil {
			e.replace(species.Decl.NameSpan, species.Name+" parallel: true")
		}
		view.Species = append(view.Species, e.text(species.Decl.Span))
		view.Counts = append(view.Counts, fmt.Sprintf("%s::length(list(%s))", syntax.Quote(species.Name), species.Name))
	}
	for _, attr := range m.World.Attrs() {
		changes := s.assigned[attr.Name] || slices.ContainsFunc(attr.Decls, func(d *syntax.Stmt) bool { return d.Facet("update") != nil })
		if changes && attr.Decls != nil && Scalars[attr.Type.Name] != lp.KindNil {
			view.Globals = append(view.Globals, attr.Name)
		}
	}
	for _, monitor := range s.monitors {
		view.Outputs = append(view.Outputs, syntax.Quote(monitor.Name)+"::("+monitor.FacetValue("value").Text()+")")
	}
	var text strings.Builder
	err = library.ExecuteTemplate(&text, "plain.gaml", view)
	return strings.ToValidUTF8(text.String(), "?"), err
}
