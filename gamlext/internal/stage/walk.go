package stage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// A walker is one walk over a model.
type walker struct {
	*setting
	*facts
	editor
	elisions
	problems Problems

	phases  []*phase
	turns   map[*model.Species]*phase // each species' own turn, if it has one
	asks    map[*syntax.Stmt]*phase
	queries []*query
	outputs []value // by monitor

	visited map[visit]bool
	modes   map[*syntax.Stmt][]mode // in which each statement can run
	flows   []flow
	mutated []mutation
	addedTo []Total  // the undeclared globals that agents add to
	dirtied []string // the attributes that are marked one by one when written

	// What this walk has seen of each species.
	seen            map[*model.Species]bool // other agents look at it, so the band needs copies
	searched        map[*model.Species]bool // it is the target of a query
	referenced      map[*model.Species]bool // an attribute or a global may refer to it
	shared          map[*model.Species]bool // its whole population is named during the run
	creations       map[*model.Species]int  // 1 if init creates a single agent
	conflicts       map[*model.Species]bool // it is replicated, but must not be
	sends, receives map[*model.Species]bool // messages
	gaussian        bool                    // some draw may leave a spare number in the generator
}

func newWalker(s *setting, known *facts) *walker {
	set := func() map[*model.Species]bool { return map[*model.Species]bool{} }
	return &walker{
		setting: s, facts: known,
		elisions: elisions{guarded: map[*syntax.Expr]bool{}, varied: map[*syntax.Expr]bool{}, spans: map[*model.Species][]string{}},
		turns:    map[*model.Species]*phase{}, asks: map[*syntax.Stmt]*phase{},
		visited: map[visit]bool{}, modes: map[*syntax.Stmt][]mode{}, creations: map[*model.Species]int{},
		seen: set(), searched: set(), referenced: set(), shared: set(), conflicts: set(), sends: set(), receives: set(),
	}
}

// A mode is the part of a run in which code is running.
type mode uint8

const (
	inInit   mode = iota
	inWorld       // the world's step, which every LP runs
	inAgent       // an agent's step
	inGather      // the expression of an aggregate, for each agent
)

// A phase is the code of a turn: a species' behaviour, or a world's ask.
type phase struct {
	number  int
	species *model.Species
	ask     *syntax.Stmt
	filters []*syntax.Expr // from `ask species where ...`
	locals  []*local       // of the world, which the ask reads

	looks, creates bool
	writes         []string // the acting agent's own attributes
	writesOthers   []string
	speed, radius  float64 // the largest constants in its moves and queries
}

// A frame is the context of the code being walked.
type frame struct {
	mode               mode
	phase              *phase
	self, myself, each value
	scope              *scope
	routine            *syntax.Stmt
	// replica is the replicated species on whose behalf the world runs this code.
	replica []*model.Species
	// cleared has the names of agents that are known to be in reach.
	cleared []string
	// repeated says that the code is in a loop, and printing that it is in a write.
	repeated, printing bool
}

// A scope is a list of local variables, innermost first.
type scope struct {
	local *local
	// An entry with no local starts the block of an ask or a create. If that is a
	// turn, it has the phase.
	phase *phase
	outer *scope
}

type local struct {
	name   string
	typ    *syntax.Type
	holder holder
	// anywhere is as in a value.
	anywhere bool
}

func (s *scope) with(l *local) *scope { return &scope{local: l, outer: s} }

func (s *scope) find(name string) *local {
	l, _ := s.lookup(name)
	return l
}

// lookup also returns the turn that lies between here and the declaration, if any.
func (s *scope) lookup(name string) (l *local, across *phase) {
	for ; s != nil; s = s.outer {
		if s.local != nil && s.local.name == name {
			return s.local, across
		}
		if s.phase != nil {
			across = s.phase
		}
	}
	return nil, nil
}

// outside reports whether h is a local from beyond the nearest ask or create.
func (s *scope) outside(h holder) (crossed bool) {
	for ; s != nil; s = s.outer {
		if s.local == nil {
			crossed = true
		} else if s.local.holder == h {
			return crossed
		}
	}
	return false
}

func (w *walker) worldFrame(m mode) frame { return frame{mode: m, self: agents(w.World, other)} }

// refuse reports a problem, unless the code is part of init.
func (w *walker) refuse(f frame, at syntax.Span, r rule, format string, args ...any) {
	if f.mode == inInit {
		return
	}
	for _, s := range f.replica {
		w.conflicts[s] = true
	}
	w.report(at, r, fmt.Sprintf(format, args...))
}

// excerpt returns the start of a span, on one line.
func excerpt(at syntax.Span) string {
	text := []rune(strings.Join(strings.Fields(at.Text()), " "))
	if len(text) > 60 {
		text = append(text[:57], []rune("...")...)
	}
	return "`" + string(text) + "`"
}

func (w *walker) walkModel() {
	w.checkDeclarations()
	start := w.worldFrame(inInit)
	w.initialise(start)
	for _, s := range w.Species {
		if s.IsGrid() {
			w.initialise(frame{mode: inInit, self: agents(s, fresh)})
		}
	}

	world := w.worldFrame(inWorld)
	w.behave(world)
	for _, s := range w.scheduled() {
		if frequency := s.Facet("frequency"); frequency != nil {
			w.expr(world, frequency)
		}
		if w.replicated[s] {
			w.behave(frame{mode: inWorld, self: agents(s, other), replica: []*model.Species{s}})
		} else if w.acts(s) {
			w.turns[s] = w.newPhase(s)
			w.behave(frame{mode: inAgent, phase: w.turns[s], self: agents(s, actor)})
		}
	}
	for _, monitor := range w.monitors {
		w.outputs = append(w.outputs, w.expr(world, monitor.FacetValue("value")))
	}
}

// scheduled returns the species that may step, in GAMA's order: grids go last.
func (w *walker) scheduled() (order []*model.Species) {
	for _, grids := range []bool{false, true} {
		for _, s := range w.Species {
			exists := s.IsGrid() || w.creations[s] > 0 || w.has(born, s, "")
			if schedule := s.Facet("schedules").Bare(); s.IsGrid() == grids && exists && (schedule == nil || !isEmptyList(schedule)) {
				order = append(order, s)
			}
		}
	}
	return order
}

func isEmptyList(e *syntax.Expr) bool { return e.Kind == syntax.List && len(e.Args) == 0 }

// acts reports whether the agents of a species do anything in their step.
func (w *walker) acts(s *model.Species) bool {
	f := frame{self: agents(s, actor)}
	live := func(reflex *syntax.Stmt) bool { return !w.never(f, reflex.FacetValue("when")) }
	return len(s.Updates()) > 0 || len(s.Behaviours("state")) > 0 || slices.ContainsFunc(s.Behaviours("reflex"), live)
}

func (w *walker) newPhase(s *model.Species) *phase {
	w.phases = append(w.phases, &phase{number: len(w.phases), species: s})
	return w.phases[len(w.phases)-1]
}

// initialise walks what runs when f.self is created.
func (w *walker) initialise(f frame) {
	s := f.self.kinds[0]
	if !w.firstVisit(f, s.Decl) {
		return
	}
	for _, attr := range s.Attrs() {
		initial := attr.Initial()
		if s.IsWorld() {
			initial = w.initialOf(attr)
		}
		if initial != nil {
			w.keep(f, store{attr.Name, s.IsWorld()}, attr.Type, initial, w.expr(f, initial))
		}
		w.bounds(f, attr)
	}
	for _, init := range s.Behaviours("init") {
		w.run(f, init)
	}
}

// behave walks the step of f.self.
func (w *walker) behave(f frame) {
	s := f.self.kinds[0]
	for _, attr := range s.Updates() {
		w.keep(f, store{attr.Name, s.IsWorld()}, attr.Type, attr.Update(), w.expr(f, attr.Update()))
		w.write(f, attr.Update().Span, f.self, attr)
	}
	for _, reflex := range s.Behaviours("reflex") {
		if when := reflex.FacetValue("when"); when == nil {
			w.run(f, reflex)
		} else if !w.never(f, when) {
			w.expr(f, when)
			w.run(f, reflex)
		}
	}
	for _, state := range s.Behaviours("state") {
		w.state(f, state)
	}
}

// A visit is a routine in one context.
type visit struct {
	node    any
	species *model.Species
	role    role
	mode    mode
	phase   *phase
	replica *model.Species
}

func (w *walker) firstVisit(f frame, node any) bool {
	v := visit{node: node, species: f.self.kinds[0], role: f.self.role, mode: f.mode, phase: f.phase}
	if len(f.replica) > 0 {
		v.replica = f.replica[0]
	}
	first := !w.visited[v]
	w.visited[v] = true
	return first
}

// enter returns the frame for a routine of one species, called from f.
func enter(f frame, self value, s *model.Species) frame {
	return frame{mode: f.mode, phase: f.phase, replica: f.replica, repeated: true, self: agents(s, self.role)}
}

// run walks the body of an action or a behaviour.
func (w *walker) run(f frame, routine *syntax.Stmt) {
	if !w.firstVisit(f, routine) {
		return
	}
	f.routine, f.scope = routine, nil
	for i, param := range routine.Params {
		l := &local{name: param.Name, typ: param.Type, holder: &routine.Params[i]}
		if param.Default != nil {
			w.keep(f, l.holder, l.typ, param.Default, w.expr(f, param.Default))
		}
		f.scope = f.scope.with(l)
	}
	w.block(f, routine.Block)
}

// replicable returns the species that every LP might run for itself: those with
// a lone agent that changes, and that others can name.
func (w *walker) replicable() map[*model.Species]bool {
	candidates := map[*model.Species]bool{}
	for _, s := range w.Species {
		steady := !s.IsGrid() && !w.has(born, s, "") && !w.has(dies, s, "")
		inGlobal := slices.ContainsFunc(w.World.Attrs(), func(a *model.Attr) bool {
			return slices.Contains(w.load(store{a.Name, true}, a.Type).kinds, s)
		})
		if steady && w.has(changes, s, "") && w.creations[s] == 1 && (w.shared[s] || inGlobal) {
			candidates[s] = true
		}
	}
	return candidates
}
