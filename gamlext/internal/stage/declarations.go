package stage

import (
	"fmt"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

var harmlessFacets = set(`width height cell_width cell_height neighbors neighbours file files horizontal_orientation optimizer
	use_individual_shapes use_regular_agents use_neighbors_cache parallel frequency virtual`)

// checkDeclarations refuses the kinds of species and member that cannot be split.
func (w *walker) checkDeclarations() {
	for _, span := range w.Foreign {
		w.report(span, notUnderstood, excerpt(span))
	}
	for _, s := range append([]*model.Species{w.World}, w.Species...) {
		for _, facet := range s.Facets {
			w.checkFacet(s, facet)
		}
		for _, member := range s.Members {
			onChange := member.Facet("on_change")
			switch {
			case model.RoleOf(member) == model.Unknown || s.IsWorld() && member.Keyword == "state":
				w.report(member.Span, notUnderstood, fmt.Sprintf("%s inside %s", member.Keyword, s.Name))
			case member.Name == "_step_" || member.Name == "_init_":
				w.report(member.Span, ownSchedule, member.Name)
			case onChange != nil:
				w.report(onChange.Span, notUnderstood, "on_change")
			}
		}
	}
	w.Walk(func(s *syntax.Stmt) {
		if strings.HasPrefix(s.Name, "gp_") {
			w.report(s.Span, reservedName, s.Name)
		}
	})
	for _, s := range w.experimentActions() {
		w.report(s.Span, experimentActs, excerpt(s.Span))
	}
}

// experimentActions returns the experiment's statements that would act on the simulation.
func (s *setting) experimentActions() (found []*syntax.Stmt) {
	for _, experiment := range s.lineage {
		for _, member := range experiment.Body() {
			if member.Keyword != "init" && member.Keyword != "reflex" && member.Name != "_init_" {
				continue
			}
			member.Walk(func(stmt *syntax.Stmt) {
				target := targetOf(stmt)
				changesGlobal := target != nil && s.World.Attr(attributeOf(target).Op) != nil
				if changesGlobal || stmt.Keyword == "create" || stmt.Keyword == "ask" || stmt.Keyword == "save" {
					found = append(found, stmt)
				}
			})
		}
	}
	return found
}

func (w *walker) checkFacet(s *model.Species, facet syntax.Facet) {
	value := facet.Value.Bare()
	ok := harmlessFacets[facet.Key]
	switch facet.Key {
	case "torus":
		_, known := w.constant(w.worldFrame(inInit), value)
		ok = known && s.IsWorld()
	case "parent":
		ok = s.Parent != nil && !s.IsGrid() && !s.Parent.IsGrid()
	case "control":
		ok = value.Op == "reflex" || value.Op == "fsm" && !s.IsWorld() && !s.IsGrid()
	case "skills":
		ok = !s.IsWorld() && all(value.Args, func(skill *syntax.Expr) bool { return skill.Op == "moving" })
	case "schedules":
		p, whole := w.selection(w.worldFrame(inInit), value)
		if !s.IsWorld() && isEmptyList(value) || whole && p.species == s && p.filters == nil {
			return
		}
		w.report(facet.Span, ownSchedule, excerpt(facet.Span))
		return
	}
	if !ok {
		w.report(facet.Span, notUnderstood, excerpt(facet.Span))
	}
}
