package effects

import (
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

func set(names string) map[string]bool {
	s := map[string]bool{}
	for _, name := range strings.Fields(names) {
		s[name] = true
	}
	return s
}

var (
	timers = set("machine_time duration total_duration average_duration")
	// machineNames are the platform and what it tells of the machine.
	machineNames = set("gama free_memory max_memory workspace_path workspace platform version plugins info")
	// setUp has the globals that keep the value that init leaves in them.
	setUp = set("step seed rng shape location starting_date")
)

// IsWritable reports whether the world's step may change a global.
func IsWritable(global *types.Attr) bool { return len(global.Decls) > 0 && !setUp[global.Name] }

// IsPlace reports whether to write an attribute is to move the agent.
func IsPlace(attr string) bool { return attr == "location" || attr == "shape" }

// population is the value of a species' name where no query, aggregate or ask takes it.
func (w *walker) population(f frame, at syntax.Span, s *Species) outcome {
	s.Shared = s.Shared || f.mode != InInit
	if !s.everywhere() {
		r := wholePopulation
		if f.mode == InWorld {
			r = worldTouchesAgent
		}
		w.refuse(f, at, r, "it goes through every %s", s.Name)
		return outcome{typ: value.SpeciesOf(s.Type), kinds: s.family}
	}
	return outcome{typ: value.SpeciesOf(s.Type), kinds: s.family, far: true, anywhere: true}
}

func (w *walker) read(f frame, e *types.Attribute) outcome {
	owner, attr, at := w.expr(f, e.Owner), e.Attr, f.place(e)
	switch {
	case IsInbox(e):
		return w.inbox(f, e, owner)
	case len(owner.kinds) == 0 && IsPlace(attr.Name):
		return plain(e.Of)
	case len(owner.kinds) == 0:
		w.refuse(f, at, notUnderstood, "the attribute %s", attr.Name)
		return w.unknown(e.Of, owner)
	case slices.ContainsFunc(owner.kinds, func(s *Species) bool { return function(s, attr.Name) != nil }):
		return w.function(f, e, owner)
	case owner.isWorld():
		return w.readGlobal(f, at, attr)
	}
	if f.mode == InAgent && owner.role != actor && types.HasForm[*types.Self](e.Owner) {
		w.ByOthers[e] = true
	}
	w.touch(f, at, e.Owner, owner, attr.Name)
	switch attr.Name {
	case "neighbors":
		if slices.ContainsFunc(owner.kinds, func(s *Species) bool { return s.IsGrid() }) {
			f.shuffle(e)
		}
		if len(attr.Decls) == 0 {
			w.draw(f, at)
			return w.as(value.ListOf(owner.kinds[0].Type), outcome{far: true, aliases: []holder{store{name: attr.Name}}})
		}
	case "index":
		w.index(f, e, owner)
	case "name":
		for _, s := range owner.kinds {
			if f.mode != InInit {
				w.learn(&s.Named)
			}
		}
	}
	v := w.load(store{name: attr.Name}, attr.Type)
	if attr.Name == "shape" && !slices.ContainsFunc(owner.kinds, (*Species).Mobile) {
		v.aliases = nil
	}
	return v
}

// function returns the expression of an attribute that s computes on each read, or nil.
func function(s *Species, name string) types.Expr {
	if attr := s.Attr(name); attr != nil {
		return attr.Function
	}
	return nil
}

func (w *walker) function(f frame, e *types.Attribute, owner outcome) outcome {
	w.touch(f, f.place(e), e.Owner, owner, "")
	v := plain(e.Of)
	for _, s := range owner.kinds {
		body := function(s, e.Attr.Name)
		if body == nil {
			v = w.either(e.Of, v, w.load(store{name: e.Attr.Name}, e.Of))
			continue
		}
		if inner := enter(f, owner, s); w.firstVisit(inner, body) {
			w.keep(inner, body, s.Attr(e.Attr.Name).Type, body, w.root(inner, body))
		}
		v = w.either(e.Of, v, w.load(body, e.Of))
	}
	return v
}

func (w *walker) readGlobal(f frame, at syntax.Span, attr *types.Attr) outcome {
	switch {
	case timers[attr.Name]:
		w.unrepeatable(f, at)
	case attr.Name == "seed" || attr.Name == "rng_usage":
		if f.needStream(); !f.printing {
			w.refuse(f, at, notUnderstood, "%s, which gamapar sets for each step", attr.Name)
		}
	case w.totals[attr.Name] != "" && f.mode != InWorld:
		w.refuse(f, at, agentReadsTotal, "%s", attr.Name)
	case f.mode == InAgent:
		f.turn.note(Access{Species: w.World, Attr: attr.Name, From: Anywhere, At: at})
	}
	return w.load(store{attr.Name, true}, attr.Type)
}

// locate walks a use of the places of the agents in e.
func (w *walker) locate(f frame, e types.Expr, v outcome) { w.touch(f, f.place(e), e, v, "location") }

// touch allows the use of an attribute ("" for any) of v, the agents that the expression of gives.
// It refuses what can never be in reach, and has the distance of the rest checked if they may be far.
func (w *walker) touch(f frame, at syntax.Span, of types.Expr, v outcome, attr string) {
	from := Near
	switch {
	case f.mode == InInit || v.isWorld():
		return
	case v.fixed(attr):
		from = Anywhere
	case f.mode == InWorld:
		w.refuse(f, at, worldTouchesAgent, "%s", excerpt(at))
	case !v.far:
	case f.mode == InGather:
		w.refuse(f, at, impureAggregate, "%s reads another agent", excerpt(at))
	case v.anywhere:
		w.refuse(f, at, wholePopulation, "%s may be any %s", excerpt(at), v.kinds[0].Name)
	default:
		from, of = Checked, types.Bare(of)
		w.Checked[of] = union(w.Checked[of], v.kinds)
	}
	if v.role == actor {
		from = Own
	}
	if f.mode == InAgent && v.role != fresh {
		for _, s := range v.kinds {
			f.turn.note(Access{Species: s, Attr: attr, From: from, At: at})
		}
	}
}

// write records that the statement at f.at changes an attribute, and refuses what cannot be split.
func (w *walker) write(f frame, owner outcome, attr *types.Attr) {
	if attr == nil {
		return
	}
	for _, s := range owner.kinds {
		if own := s.Attr(attr.Name); own != nil {
			w.bounds(enter(f, owner, s), own)
		}
		switch {
		case f.culled && s.IsWorld(): // digests count such a global among the parameters
			continue
		case f.mode == InInit || owner.role == fresh:
			w.learnName(s.Initialised, attr.Name)
			continue
		case f.mode == InGather:
			w.refuse(f, f.at, impureAggregate, "it changes %s", attr.Name)
		case s.IsWorld() && f.mode == InAgent:
			w.refuse(f, f.at, agentWritesGlobal, "%s", attr.Name)
		case s.IsWorld() && !IsWritable(attr):
			w.refuse(f, f.at, notUnderstood, "a change of %s during the run", attr.Name)
		case s.IsWorld():
		case f.mode == InWorld && !s.Replicated:
			w.refuse(f, f.at, worldTouchesAgent, "%s", excerpt(f.at))
		case f.mode == InAgent && s.Replicated:
			s.Conflicts = true
		case f.mode == InAgent && owner.role == actor:
			f.turn.note(Access{Species: s, Attr: attr.Name, Write: true, From: Own, At: f.at})
		case f.mode == InAgent:
			f.turn.note(Access{Species: s, Attr: attr.Name, Write: true, From: Near, At: f.at})
		}
		w.learnName(s.Written, attr.Name)
	}
	if attr.Name == "shape" {
		f.needStream()
	}
	if IsPlace(attr.Name) && f.mode != InInit {
		w.mutate(store{name: "shape"}, mutation{at: f.at})
	}
}

// bounds walks the facets that GAMA evaluates at each assignment.
func (w *walker) bounds(f frame, attr *types.Attr) {
	for _, bound := range [...]types.Expr{attr.Min, attr.Max, attr.Among} {
		if bound != nil && w.firstVisit(f, bound) {
			w.root(f, bound)
		}
	}
}
