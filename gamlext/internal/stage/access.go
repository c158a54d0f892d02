package stage

import (
	"fmt"
	"math"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/lp"
)

// name resolves a name as GAML does: a local, an attribute, a global, a species.
func (w *walker) name(f frame, e *syntax.Expr) value {
	if l, turn := f.scope.lookup(e.Op); l != nil {
		if l.typ == rememberedType {
			w.refuse(f, e.Span, stateMemory, "%s is declared in enter", e.Op)
		}
		v := w.load(l.holder, l.typ)
		if v.anywhere = l.anywhere; turn != nil {
			turn.locals, v.far = union(turn.locals, []*local{l}), len(v.kinds) > 0
		}
		return v
	}
	switch e.Op {
	case "true", "false":
		return plain(boolType)
	case "nil":
		return plain(nilType)
	case "self":
		return f.self
	case "world", "simulation":
		return agents(w.World, other)
	}
	if v, known := map[string]value{"myself": f.myself, "each": f.each}[e.Op]; known && v.typ != nil {
		return v
	}
	if e.Op == "inbox" && corresponds(f.self) {
		return w.inbox(f, e)
	}
	if owner, attr := w.resolve(f, e.Op); attr != nil {
		return w.read(f, e, nil, owner, attr)
	}
	if s := w.Find(e.Op); s != nil {
		return w.population(f, e, s)
	}
	if e.Op == "host" && !f.self.isWorld() {
		return agents(w.World, other)
	}
	w.refuse(f, e.Span, notUnderstood, "the name %s", e.Op)
	return plain(unknownType)
}

// resolve finds the attribute or the global that a bare name means.
func (w *walker) resolve(f frame, name string) (value, *model.Attr) {
	if attr := f.self.attr(name); attr != nil {
		return f.self, attr
	}
	return agents(w.World, other), w.World.Attr(name)
}

// population is the value of a species' name where no query, aggregate or ask takes it.
func (w *walker) population(f frame, e *syntax.Expr, s *model.Species) value {
	w.shared[s] = w.shared[s] || f.mode != inInit
	if !w.everywhere(s) {
		r := wholePopulation
		if f.mode == inWorld {
			r = worldTouchesAgent
		}
		w.refuse(f, e.Span, r, "it goes through every %s", s.Name)
		return value{typ: listOf(model.Named(s.Name)), kinds: s.Family}
	}
	return value{typ: listOf(model.Named(s.Name)), kinds: s.Family, far: true, anywhere: true}
}

// read walks a read of an attribute. e is the whole expression, and of is its
// part before the dot, if there is one.
func (w *walker) read(f frame, e, of *syntax.Expr, owner value, attr *model.Attr) value {
	if attr.Function() != nil || slices.ContainsFunc(owner.kinds, func(s *model.Species) bool {
		own := s.Attr(attr.Name)
		return own != nil && own.Function() != nil
	}) {
		return w.function(f, e, of, owner, attr)
	}
	if owner.isWorld() {
		return w.readGlobal(f, e, attr)
	}
	w.touch(f, e, of, owner, attr.Name)
	switch attr.Name {
	case "neighbors":
		if len(attr.Decls) == 0 {
			w.draw(f, e.Span)
		}
	case "index":
		w.index(f, e, of, owner)
	case "name":
		for _, s := range owner.kinds {
			if f.mode != inInit {
				w.add(named, s, "")
			}
		}
	}
	v := w.load(store{name: attr.Name}, attr.Type)
	if attr.Name == "shape" && !slices.ContainsFunc(owner.kinds, w.mobile) {
		v.aliases = nil
	}
	return v
}

func (w *walker) function(f frame, e, of *syntax.Expr, owner value, attr *model.Attr) value {
	w.touch(f, e, of, owner, "")
	for _, s := range owner.kinds {
		if own := s.Attr(attr.Name); own != nil && own.Function() != nil {
			if inner := enter(f, owner, s); w.firstVisit(inner, own.Function()) {
				w.keep(inner, attr.Decls[0], own.Type, own.Function(), w.expr(inner, own.Function()))
			}
		}
	}
	return w.load(attr.Decls[0], attr.Type)
}

// clocks gives each agent the time of its own turn, since turns of several cycles interleave.
var clocks = map[string]string{"cycle": "gp_cycle", "time": "gp_time", "current_date": "(starting_date + gp_time)"}

func (w *walker) readGlobal(f frame, e *syntax.Expr, attr *model.Attr) value {
	switch total := w.total(attr.Name); {
	case clocks[attr.Name] != "":
		w.replace(e.Span, clocks[attr.Name])
	case slices.Contains([]string{"machine_time", "duration", "total_duration", "average_duration"}, attr.Name):
		w.unrepeatable(f, e)
	case attr.Name == "seed" || attr.Name == "rng_usage":
		if !f.printing {
			w.refuse(f, e.Span, notUnderstood, "%s, which gamapar sets for each step", attr.Name)
		}
	case total >= 0 && f.mode == inWorld:
		w.wrap(e.Span, replacement, func(inner string) string {
			return fmt.Sprintf("(world.gp_drain_%d() ? %s : %s)", total, inner, inner)
		})
	case total >= 0:
		w.refuse(f, e.Span, agentReadsTotal, "%s", attr.Name)
	case f.mode == inAgent && isNumber(attr.Type):
		// GAMA looks a global up by name at each use, which a literal spares it.
		if x, known := w.constant(f, e); known && x > 0 && !math.IsInf(x, 0) {
			text, _ := convert(lp.Float(x), attr.Type)
			w.replace(e.Span, literal(text))
		}
	}
	return w.load(store{attr.Name, true}, attr.Type)
}

// unrepeatable refuses e even in init, unless it is only printed.
func (w *walker) unrepeatable(f frame, e *syntax.Expr) {
	if !f.printing {
		w.report(e.Span, unrepeatable, excerpt(e.Span))
	}
}

// index gives an agent the index that init gave it, on whichever LP it is.
func (w *walker) index(f frame, e, of *syntax.Expr, owner value) {
	switch {
	case f.mode == inInit || f.printing || all(owner.kinds, w.everywhere):
	case slices.ContainsFunc(owner.kinds, func(s *model.Species) bool { return w.has(born, s, "") }):
		w.refuse(f, e.Span, localIdentity, "%s", excerpt(e.Span))
	default:
		w.wrap(e.Span, replacement, func(inner string) string {
			agent := "self"
			if of != nil {
				agent = "(" + w.text(of.Span) + ")"
			}
			return fmt.Sprintf("(gp_live ? int(%s.gp_id) : %s)", agent, inner)
		})
	}
}

// identify refuses to turn an agent into a number or a text, which shows its index. A
// value of no declared type is tested as the model runs.
func (w *walker) identify(f frame, e *syntax.Expr, v value) {
	switch {
	case f.printing || f.mode == inInit || all(v.kinds, w.everywhere):
	case v.typ.Name == "unknown":
		w.wrap(e.Span, guarding, func(inner string) string { return "world.gp_no_agent(" + inner + ")" })
	default:
		w.refuse(f, e.Span, localIdentity, "%s becomes a number or a text", excerpt(e.Span))
	}
}

// locate walks a use of the places of the agents in e.
func (w *walker) locate(f frame, e *syntax.Expr, v value) { w.touch(f, e, e, v, "location") }

// touch allows the use of an attribute ("" for any) of the agents that the
// expression of gives, and has their distance checked if they may be far.
func (w *walker) touch(f frame, at, of *syntax.Expr, v value, attr string) {
	if w.mustCheck(f, at.Span, v, attr) && of != nil && !f.isCleared(of) {
		w.guarded[of] = of.Kind == syntax.Name && all(v.kinds, w.frozen)
		w.wrap(of.Span, guarding, func(inner string) string {
			if w.trusted[of] {
				return inner
			} else if isSimple(of) {
				return fmt.Sprintf("(%s ? %s : %[2]s)", w.inReach(inner, v), inner)
			}
			return "first([" + inner + "] where (gp_seen: world.gp_sees(gp_seen)))"
		})
	}
}

// mustCheck refuses what can never be in reach, and reports whether the rest
// needs a check at run time.
func (w *walker) mustCheck(f frame, at syntax.Span, v value, attr string) bool {
	if f.mode == inInit || v.isWorld() || all(v.kinds, func(s *model.Species) bool { return w.fixed(s, attr) }) {
		return false
	}
	switch {
	case f.mode == inWorld:
		w.refuse(f, at, worldTouchesAgent, "%s", excerpt(at))
	case !v.far:
	case f.mode == inGather:
		w.refuse(f, at, impureAggregate, "%s reads another agent", excerpt(at))
	case v.anywhere:
		w.refuse(f, at, wholePopulation, "%s may be any %s", excerpt(at), v.kinds[0].Name)
	default:
		f.phase.looks = true
		for _, s := range v.kinds {
			w.seen[s] = true
		}
		return true
	}
	return false
}

// inReach returns a condition that is true or stops the run. Calling an action
// is slow, so the usual case is tested in place.
func (w *walker) inReach(agent string, v value) string {
	slow := "world.gp_sees(" + agent + ")"
	if w.Find(v.typ.Name) == nil || slices.ContainsFunc(v.kinds, func(s *model.Species) bool { return w.replicated[s] }) {
		return slow
	}
	near := w.fromStart(agent+".gp_at") + " <= gp_reach"
	if slices.ContainsFunc(v.kinds, func(s *model.Species) bool { return w.has(dies, s, "") }) {
		near = "!dead(" + agent + ") and " + near
	}
	return fmt.Sprintf("(%s = nil or (%s) or %s)", agent, near, slow)
}

// fromStart measures a straight line from where the step began. On a torus GAMA's
// distance_to is very slow.
func (w *walker) fromStart(place string) string {
	if w.torus() {
		return "norm(" + place + " - gp_from)"
	}
	return "(" + place + " distance_to gp_from)"
}

func (w *walker) torus() bool {
	x, _ := w.constant(w.worldFrame(inInit), w.World.Facet("torus"))
	return x != 0
}

// isSimple reports whether e may be evaluated more than once.
func isSimple(e *syntax.Expr) bool {
	e = e.Bare()
	return e.Kind == syntax.Name || e.Kind == syntax.Dot && e.Args[0].IsName("myself") && e.Args[1].Kind == syntax.Name
}
