package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// Draws reports whether the outcome of a step in a turn of a serial plan may depend on its stream.
// It takes a name to mean whatever any species has under it.
func (e *Effects) Draws(turn *OrderedTurn) bool {
	l := listener{e, map[any]bool{}}
	if turn.Ask != nil {
		return l.block(turn.Ask.Body)
	}
	return slices.ContainsFunc(append([]*types.Species{turn.Species}, turn.Kinds...), l.step)
}

// A listener goes through code until it hears a draw. Each of its methods reports whether it has.
type listener struct {
	*Effects
	heard map[any]bool
}

// anywhere goes through something that species have under a name, unless that has been done.
func (l listener) anywhere(key any, visit func(*types.Species) bool) bool {
	if l.heard[key] {
		return false
	}
	l.heard[key] = true
	return slices.ContainsFunc(l.facts.species, func(s *Species) bool { return visit(s.Species) })
}

func (l listener) step(s *types.Species) bool {
	return len(l.Order.Steps[s]) > 0 || slices.ContainsFunc(s.Reflexes, l.routine) || slices.ContainsFunc(s.States, l.state) ||
		slices.ContainsFunc(s.Updates, func(attr *types.Attr) bool { return l.expr(attr.Update) || l.write(attr.Name) })
}

func (l listener) state(s *types.State) bool {
	return l.block(slices.Concat(s.Enter, s.Body, s.Exit)) || l.write("state") ||
		slices.ContainsFunc(s.Transitions, func(t *types.Transition) bool { return l.expr(t.When) || l.block(t.Body) })
}

func (l listener) routine(r *types.Routine) bool {
	return r != nil && (l.expr(r.When) || l.block(r.Body) || slices.ContainsFunc(r.Params, func(p *types.Param) bool { return l.expr(p.Default) }))
}

func (l listener) block(b types.Block) bool {
	return slices.ContainsFunc(b, func(s types.Stmt) bool {
		switch s.(type) {
		case *types.Assign, *types.Mutate:
			target, _ := Changed(s)
			if attr, ok := target.(*types.Attribute); ok && l.write(attr.Attr.Name) || holdsGraphs(target.Type()) {
				return true
			}
		case *types.Declare, *types.Do, *types.If, *types.Loop, *types.Switch, *types.Ask, *types.Return, *types.Jump, *types.Say, *types.Try:
		default:
			return true
		}
		exprs, blocks := types.Parts(s)
		return slices.ContainsFunc(exprs, l.expr) || slices.ContainsFunc(blocks, l.block)
	})
}

func (l listener) write(name string) bool {
	return name == "shape" || l.anywhere(store{name: name}, func(s *types.Species) bool {
		attr := s.Attr(name)
		return attr != nil && (l.expr(attr.Min) || l.expr(attr.Max) || l.expr(attr.Among) || l.routine(attr.OnChange))
	})
}

func (l listener) expr(e types.Expr) bool {
	return types.Contains(e, func(e types.Expr) bool {
		switch e := e.(type) {
		case *types.Attribute:
			name := e.Attr.Name
			return name == "seed" || name == "rng" || name == "rng_usage" || name == "neighbors" && !l.Order.unordered[e] ||
				l.anywhere(name, func(s *types.Species) bool { return s.Attr(name) != nil && l.expr(s.Attr(name).Function) })
		case *types.Apply:
			return mayDraw(e) && (!l.Order.unordered[e] || !l.onlyShuffles(e))
		case *types.Convert:
			return looksUp(e)
		case *types.Call:
			return l.call(e)
		}
		return types.HasForm[*types.Opaque](e)
	})
}

func (l listener) onlyShuffles(e *types.Apply) bool {
	torus, _ := l.Constant(l.World.Facets["torus"])
	op := queryOps[e.Row.Name]
	return torus == 0 && len(e.Args) == 2 && op != "" && op != "closest_to" && op != "farthest_to"
}

func (l listener) call(e *types.Call) bool {
	name := e.Action.Name
	return Argument(e, "on") != nil || l.anywhere([1]string{name}, func(s *types.Species) bool {
		switch action := s.Action(name); {
		case action == nil || !action.Primitive:
			return l.routine(action)
		case name == "die":
			return slices.ContainsFunc(s.Aborts, l.routine) || slices.ContainsFunc(s.States, func(s *types.State) bool { return l.block(s.Exit) })
		}
		return name != "move" && name != "goto" || l.write("location") || l.write("heading")
	})
}
