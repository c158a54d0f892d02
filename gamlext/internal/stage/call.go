package stage

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// An argument has no name if it is given by position.
type argument struct {
	name  string
	value *syntax.Expr
}

// arguments reads those of f(1, b: 2), (b: 2) or [b::2].
func arguments(e *syntax.Expr) (args []argument) {
	if e.Kind == syntax.Name {
		return nil
	}
	for i, arg := range e.Args {
		switch {
		case i < len(e.Labels) && e.Labels[i] != "":
			args = append(args, argument{e.Labels[i], arg})
		case arg.Kind == syntax.Binary && arg.Op == "::" && (arg.Args[0].Kind == syntax.Name || arg.Args[0].Kind == syntax.String):
			args = append(args, argument{arg.Args[0].Op, arg.Args[1]})
		default:
			args = append(args, argument{"", arg})
		}
	}
	return args
}

func (w *walker) do(f frame, s *syntax.Stmt) {
	e := operand(s)
	if e == nil {
		return
	}
	of, action := splitMember(e)
	args := arguments(action)
	for _, facet := range s.Facets {
		switch facet.Key {
		case "with":
			args = append(args, arguments(facet.Value)...)
		case "action":
		default:
			args = append(args, argument{facet.Key, facet.Value})
		}
	}
	owner := f.self
	if of != nil {
		owner = w.expr(f, of)
		w.touch(f, e, of, owner, "")
	}
	if of == nil && len(args) == 0 && s.Keyword == "do" && s.Block == nil {
		w.inline(f, s, action.Op)
	}
	if s.Keyword == "invoke" {
		w.callInherited(f, action.Op, args)
	} else if _, ok := w.call(f, owner, action.Op, args); !ok && (of != nil || !w.primitive(f, s, action.Op, args)) {
		w.refuse(f, s.Span, notUnderstood, "the action %s", action.Op)
		for _, arg := range args {
			w.expr(w.quietly(f), arg.value)
		}
	}
}

// call walks an action of the model, for each species that the owner may be.
func (w *walker) call(f frame, owner value, name string, args []argument) (result value, found bool) {
	result = plain(nilType)
	for _, s := range owner.kinds {
		if action := s.Action(name); action != nil {
			result, found = w.either(result, w.invoke(f, enter(f, owner, s), action, args)), true
		}
	}
	return result, found
}

// callInherited walks `invoke name` or `super.name()`, as any ancestor has it.
func (w *walker) callInherited(f frame, name string, args []argument) value {
	result := plain(nilType)
	for _, s := range f.self.kinds {
		for _, ancestor := range s.Parent.Lineage() {
			if action := ancestor.Action(name); action != nil {
				result = w.either(result, w.invoke(f, enter(f, f.self, s), action, args))
			}
		}
	}
	return result
}

func (w *walker) invoke(caller, callee frame, action *syntax.Stmt, args []argument) value {
	for i, arg := range args {
		if arg.name != "" {
			i = slices.IndexFunc(action.Params, func(p syntax.Param) bool { return p.Name == arg.name })
		}
		if v := w.expr(caller, arg.value); i >= 0 && i < len(action.Params) {
			w.keep(caller, &action.Params[i], action.Params[i].Type, arg.value, v)
		}
	}
	callee.repeated = caller.repeated
	w.run(callee, action)
	return w.load(action, model.DeclaredType(action))
}

// primitive walks one of GAMA's own actions, if it is known.
func (w *walker) primitive(f frame, s *syntax.Stmt, name string, args []argument) bool {
	switch {
	case f.self.isWorld() && (name == "pause" || name == "die" || name == "halt"):
		if f.mode != inWorld {
			w.refuse(f, s.Span, agentWritesGlobal, "they stop the simulation")
		}
		w.replace(s.Span, "gp_stopped <- true;")
	case name == "post" && corresponds(f.self):
		w.post(f, s, args)
	case name == "die":
		w.die(f, s)
	case (name == "move" || name == "wander" || name == "goto") && f.self.attr("real_speed") != nil:
		w.move(f, s, name, args)
	default:
		return false
	}
	return true
}

func (w *walker) die(f frame, s *syntax.Stmt) {
	w.wrap(s.Span, replacement, func(inner string) string { return "do gp_leave(); " + inner })
	for _, kind := range f.self.kinds {
		switch {
		case f.mode == inInit:
			continue
		case f.mode != inAgent:
			w.refuse(f, s.Span, worldTouchesAgent, "%s", excerpt(s.Span))
		case kind.IsGrid():
			w.refuse(f, s.Span, notUnderstood, "the death of a cell")
		}
		w.add(dies, kind, "")
		dying := enter(f, f.self, kind)
		for _, abort := range kind.Behaviours("abort") {
			w.run(dying, abort)
		}
		for _, state := range kind.Behaviours("state") {
			for _, exit := range state.Body() {
				if exit.Keyword == "exit" {
					w.run(dying, exit)
				}
			}
		}
	}
}

func (w *walker) move(f frame, s *syntax.Stmt, name string, args []argument) {
	speed := f.self.attr("speed").Initial()
	for _, arg := range args {
		if arg.name == "speed" {
			speed = arg.value
		}
		v := w.expr(f, arg.value)
		w.locate(f, arg.value, v)
		switch {
		case arg.name == "on" && name != "goto":
			w.refuse(f, arg.value.Span, notUnderstood, "%s on a graph, for which GAMA keeps hidden state; use goto", name)
		case arg.name == "on":
			w.route(arg.value, v)
		}
	}
	w.noteSpeed(f, speed)
	w.draw(f, s.Span)
	for _, attr := range []string{"speed", "heading", "real_speed", "location"} {
		w.write(f, s.Span, f.self, f.self.attr(attr))
	}
	w.track(f, s, nil, f.self, "location")
	if name == "goto" {
		// GAMA goes on along the last path if it can, and rounds differently on a new
		// one. A path cannot be sent to another LP, so none is ever kept.
		w.wrap(s.Span, replacement, func(inner string) string { return "do goto(target: nil); " + inner })
	}
}

// route turns off a graph's cache of shortest paths. Among routes of equal length,
// the cache makes GAMA's choice depend on who has asked before.
func (w *walker) route(graph *syntax.Expr, v value) {
	if v.typ.Name == "graph" || v.typ.Name == "unknown" {
		w.wrap(graph.Span, bookkeeping, func(inner string) string { return "world.gp_uncached(" + inner + ")" })
	}
}

// draw refuses a random number in an aggregate, where an agent has no stream.
func (w *walker) draw(f frame, at syntax.Span) {
	if f.mode == inGather {
		w.refuse(f, at, impureAggregate, "%s draws at random", excerpt(at))
	}
}
