package stage

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// adapt makes the edits that let a model's files run as one, on either release of GAMA.
func (s *setting) adapt(e *editor) {
	s.relocate(e)
	s.Walk(func(stmt *syntax.Stmt) {
		// GAMA 2025 wants `action name {`, and GAMA 2026 `action name() {`.
		if stmt.Keyword == "action" && stmt.Block != nil && len(stmt.Params)+len(stmt.Facets) == 0 {
			e.replace(syntax.Span{Source: stmt.Source, Start: stmt.Start, End: stmt.Block.Start}, "unknown "+stmt.Name+" ")
		}
	})
}

// relocate rewrites the file names that GAMA would find beside an imported file.
// The staged model is one file, and GAMA looks only beside the model that it stands for.
func (s *setting) relocate(e *editor) {
	found := func(dir, name string) bool {
		_, err := os.Stat(filepath.Join(dir, filepath.FromSlash(name)))
		return err == nil
	}
	home := filepath.Dir(s.Path)
	visit := func(text *syntax.Expr) {
		dir := filepath.Dir(text.Source.Path)
		if text.Kind != syntax.String || dir == home || !strings.ContainsAny(text.Op, "./") || found(home, text.Op) || !found(dir, text.Op) {
			return
		}
		if relative, err := filepath.Rel(home, dir); err == nil {
			e.replace(text.Span, syntax.Quote(filepath.ToSlash(relative)+"/"+text.Op))
		}
	}
	s.Walk(func(stmt *syntax.Stmt) { stmt.WalkExprs(visit) })
	for _, species := range s.Species {
		species.Decl.WalkExprs(visit)
	}
}
