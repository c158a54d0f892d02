package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/types"
)

func (w *walker) do(f frame, s *types.Do) {
	if call, ok := s.Call.(*types.Call); ok {
		w.Evaluated[call] |= f.mode
		w.call(f, call, s)
	} else {
		w.expr(f, s.Call)
	}
}

// call walks an action, for each species that the owner may be. s is the statement, if it is one.
func (w *walker) call(f frame, e *types.Call, s *types.Do) outcome {
	owner := w.expr(f, e.Owner)
	if e.Owner.Syntax() != nil {
		w.touch(f, f.place(e), e.Owner, owner, "")
	}
	result, primitive := plain(e.Of), len(owner.kinds) == 0
	var args []outcome
	for _, kind := range owner.kinds {
		for _, action := range versions(kind, e) {
			if action.Primitive {
				primitive = true
				continue
			}
			if args == nil {
				args = w.arguments(f, e)
			}
			callee := enter(f, owner, kind)
			callee.straight = f.straight && s != nil
			result = w.either(e.Of, result, w.invoke(f, callee, action, e, args))
		}
	}
	if primitive && (s == nil || e.Owner.Syntax() != nil || e.Super || !w.primitive(f, s, e)) {
		w.refuse(f, f.place(e), notUnderstood, "the action %s", e.Action.Name)
		return w.unknown(e.Of, w.arguments(quietly(f), e)...)
	}
	return result
}

// versions returns what a call may run for an agent of a species. For super, that is as any ancestor has it.
func versions(s *Species, e *types.Call) (actions []*types.Routine) {
	if !e.Super {
		if action := s.Action(e.Action.Name); action != nil {
			return append(actions, action)
		}
		return nil
	}
	for p := s.Parent; p != nil; p = p.Parent {
		if action := p.Action(e.Action.Name); action != nil && !action.Primitive {
			actions = append(actions, action)
		}
	}
	slices.Reverse(actions)
	return append(actions, e.Action)
}

func (w *walker) arguments(f frame, e *types.Call) []outcome {
	args := make([]outcome, len(e.Args))
	for i, arg := range e.Args {
		args[i] = w.expr(f, arg.Value)
	}
	return args
}

// Argument returns what a call gives for a parameter, or nil.
func Argument(e *types.Call, name string) types.Expr {
	for _, arg := range e.Args {
		if arg.Name == name {
			return arg.Value
		}
	}
	return nil
}

func (w *walker) invoke(caller, callee frame, action *types.Routine, e *types.Call, args []outcome) outcome {
	for i, arg := range e.Args {
		if n := slices.IndexFunc(action.Params, func(p *types.Param) bool { return p.Name == arg.Name }); n >= 0 {
			w.keep(caller, action.Params[n].Local, action.Params[n].Type, arg.Value, args[i])
		}
	}
	callee.repeated = caller.repeated
	w.run(callee, action)
	return w.load(action, e.Of)
}

// Stops reports whether a call of one of GAMA's own actions ends the run.
func Stops(e *types.Call) bool {
	name, owner := e.Action.Name, e.Owner.Type()
	return owner.IsSpecies() && owner.Number < 0 && (name == "pause" || name == "die" || name == "halt")
}

// primitive walks one of GAMA's own actions, and reports whether it is known.
func (w *walker) primitive(f frame, s *types.Do, e *types.Call) bool {
	switch name := e.Action.Name; {
	case Stops(e):
		if f.mode != InWorld {
			w.refuse(f, f.at, agentWritesGlobal, "they stop the simulation")
		}
	case name == "post" && corresponds(*f.self):
		w.post(f, e)
	case name == "die" && !slices.Contains(f.self.kinds, w.World):
		w.die(f)
	case (name == "move" || name == "wander" || name == "goto") && f.self.attr("real_speed") != nil:
		w.move(f, s, e)
	default:
		return false
	}
	w.Primitives[s] = union(w.Primitives[s], f.self.kinds)
	return true
}

func (w *walker) die(f frame) {
	if f.mode == InAgent {
		f.turn.Leaves, f.turn.Kills = f.turn.Leaves || f.self.role == actor, f.turn.Kills || f.self.role != actor
	}
	for _, kind := range f.self.kinds {
		switch {
		case f.mode == InInit:
		case f.mode != InAgent:
			w.refuse(f, f.at, worldTouchesAgent, "%s", excerpt(f.at))
		case kind.IsGrid():
			w.refuse(f, f.at, notUnderstood, "the death of a cell")
		}
		dying := enter(f, *f.self, kind)
		if dying.culled = f.mode == InInit; !dying.culled {
			w.learn(&kind.Dies)
		}
		for _, abort := range kind.Aborts {
			w.run(dying, abort)
		}
		for _, state := range kind.States {
			if w.firstVisit(dying, state) {
				w.block(dying, state.Exit)
			}
		}
	}
}

func (w *walker) move(f frame, s *types.Do, e *types.Call) {
	for _, arg := range e.Args {
		w.locate(f, arg.Value, w.expr(f, arg.Value))
		if arg.Name == "on" && e.Action.Name != "goto" {
			w.refuse(f, f.place(arg.Value), notUnderstood, "%s on a graph, for which GAMA keeps hidden state; use goto", e.Action.Name)
		}
	}
	w.noteSpeed(f, e)
	if w.draw(f, f.at); e.Action.Name == "wander" || Argument(e, "on") != nil {
		f.needStream()
	}
	for _, attr := range []string{"speed", "heading", "real_speed", "location"} {
		w.write(f, *f.self, f.self.attr(attr))
	}
	w.track(f, s, e.Owner, *f.self, "location")
}

// noteSpeed remembers a constant speed of the acting agent, as a distance per cycle.
func (w *walker) noteSpeed(f frame, e *types.Call) {
	speed, step := Argument(e, "speed"), 1.0
	if attr := f.self.attr("speed"); speed == nil && len(attr.Decls) > 0 {
		speed = attr.Initial
	}
	if declared := w.World.Attr("step").Initial; declared != nil {
		step, _ = w.Constant(declared)
	}
	if x, known := w.Constant(speed); known && f.mode == InAgent && f.self.role == actor {
		f.turn.Speed = max(f.turn.Speed, x*step)
	}
}
