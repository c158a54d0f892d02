package stage

import (
	"fmt"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
)

// A saved is a part of the world's state: the expression for it, and the statement that puts it back.
type saved struct{ Get, Set string }

// describeSnapshot lists what the world's step changes. Each attempt at a cycle starts from a copy
// of it all, and each turn runs with a copy of what agents can see.
func (g *generator) describeSnapshot() {
	g.saveOwn("gp_cycle")
	g.saveOwn("gp_time")
	for _, s := range g.Effects.Species {
		if s.Replicated {
			g.saveReplicas(s)
		}
	}
	seen := map[string]bool{}
	for e, modes := range g.Effects.Evaluated {
		if read, ok := e.(*types.Attribute); ok && modes&(effects.InAgent|effects.InGather) != 0 {
			seen[read.Attr.Name] = true
		}
	}
	g.saveGlobals(func(name string) bool { return seen[name] })
	g.view.Shown = len(g.view.Snapshot)

	g.saveGlobals(func(name string) bool { return !seen[name] })
	g.saveOwn("gp_given")
	for i := range g.Totals {
		g.saveOwn(fmt.Sprint("gp_drained_", i))
	}
}

// addSaved takes a statement that has $ for the value.
func (g *generator) addSaved(get, set string) {
	g.view.Snapshot = append(g.view.Snapshot, saved{get, wire.Apply(set, fmt.Sprintf("gp_saved[%d]", len(g.view.Snapshot)))})
}

func (g *generator) saveOwn(name string) { g.addSaved(name, name+" <- $;") }

func (g *generator) copied(s *effects.Species, attr, text string) string {
	if attr == "shape" || g.Effects.Mutated(s, attr) {
		return "copy(" + text + ")"
	}
	return text
}

func (g *generator) saveGlobals(chosen func(name string) bool) {
	world := g.Effects.World
	for _, attr := range world.Declared {
		if name := attr.Name; world.Written[name] && chosen(name) {
			g.addSaved(g.copied(world, name, name), name+" <- "+g.copied(world, name, "$")+";")
		}
	}
}

func (g *generator) saveReplicas(s *effects.Species) {
	var gets, sets []string
	for _, name := range append([]string{"location"}, g.Species[s.Number].Info.Attributes...) {
		if s.Written[name] || name == "shape" || name == effects.Entered.Name {
			gets = append(gets, g.copied(s, name, "each."+name))
			sets = append(sets, name+" <- "+g.copied(s, name, fmt.Sprintf("gp_state[%d]", len(sets)))+";")
		}
	}
	g.addSaved(fmt.Sprintf("(list(%s) as_map (each::list<unknown>([%s])))", s.Name, strings.Join(gets, ", ")),
		fmt.Sprintf("ask list(%s) { list gp_state <- list(map($)[self]); %s }", s.Name, strings.Join(sets, " ")))
}
