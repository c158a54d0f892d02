package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
)

// A walker is one walk over a model.
type walker struct {
	*Effects
	*facts
	model  *types.Model
	totals map[string]string

	reported map[Problem]bool
	visited  map[visit]bool
	locals   map[*types.Local]local
	asks     map[*types.Ask]*Turn
	queries  map[*types.Apply]*Query
	remotes  map[types.Stmt]*Remote
	addedTo  map[string]bool

	flows    []flow
	mutators []holder   // the keys of mutated, in order
	newborn  []*Species // those that this walk has found to be born
}

func newWalker(m *types.Model, o Options, known *facts, constants *Constants) *walker {
	for _, s := range known.species {
		s.Uses = Uses{}
	}
	set := func() map[types.Expr]bool { return map[types.Expr]bool{} }
	return &walker{
		Effects: &Effects{
			Constants: constants, World: known.species[0], Species: known.species[1:], facts: known, mutated: map[holder][]mutation{},
			Sites: Sites{
				Run: map[types.Stmt]Mode{}, Evaluated: map[types.Expr]Mode{}, Checked: map[types.Expr][]*Species{},
				Known: set(), NoAgent: set(), NoIndex: set(), NoClock: set(), ByOthers: set(), Indexed: set(), SavesAgents: map[*types.Save]bool{},
				Primitives: map[*types.Do][]*Species{}, Aggregates: map[*types.Apply]*Aggregate{}, Contributions: map[*types.Assign]Contribution{},
			},
		},
		facts: known, model: m, totals: o.Totals,
		reported: map[Problem]bool{}, visited: map[visit]bool{}, locals: map[*types.Local]local{}, asks: map[*types.Ask]*Turn{},
		queries: map[*types.Apply]*Query{}, remotes: map[types.Stmt]*Remote{}, addedTo: map[string]bool{},
	}
}

// A frame is the context of the code being walked.
type frame struct {
	mode         Mode
	turn         *Turn
	self, myself *outcome
	routine      *types.Routine
	at           syntax.Span // the statement or the declaration
	// replica is the replicated species on whose behalf the world runs this code.
	replica []*Species
	// depth counts the asks and creates around the code, and turnDepth those up to the one that is a turn.
	depth, turnDepth int
	// repeated says that the code is in a loop, and printing that it is in a write.
	repeated, printing bool
	// culled says that the code runs because an agent dies in init.
	culled bool
	// straight says that its statements each have a beat of their own.
	straight bool
}

// A local is what is known of a variable where it is declared.
type local struct {
	depth    int
	anywhere bool
	// item is the value of an iterator's variable.
	item *outcome
	// remembered marks one that a state's enter declared, once that block is over.
	remembered bool
}

func newFrame(mode Mode, s *Species, r role) frame {
	self := agents(s, r)
	return frame{mode: mode, self: &self}
}

// enter returns the frame for a routine of one species, called from f.
func enter(f frame, self outcome, s *Species) frame {
	inner := newFrame(f.mode, s, self.role)
	inner.turn, inner.replica, inner.at, inner.repeated, inner.culled = f.turn, f.replica, f.at, true, f.culled
	return inner
}

// remote returns the frame of a block that other agents run.
func remote(f frame, self outcome) frame {
	self.far, self.anywhere, self.aliases = false, false, nil
	f.myself, f.self, f.depth, f.repeated, f.straight = f.self, &self, f.depth+1, true, false
	return f
}

// quietly returns a frame for code that has been refused as a whole.
func quietly(f frame) frame {
	f.mode, f.turn, f.turnDepth = InInit, nil, 0
	return f
}

func (w *walker) walkModel() {
	w.checkDeclarations()
	w.initialise(newFrame(InInit, w.World, other))
	for _, s := range w.Species {
		if s.IsGrid() {
			w.initialise(newFrame(InInit, s, fresh))
		}
	}

	world := newFrame(InWorld, w.World, other)
	w.behave(world)
	w.Scheduled, w.newborn = w.scheduled(), nil
	for _, s := range w.Scheduled {
		w.step(world, s)
	}
	// These have their place in the order from the next walk on. What they create is found in this one.
	for i := 0; i < len(w.newborn); i++ {
		if s := w.newborn[i]; s.Created == 0 && !s.IsGrid() && !unscheduled(s) {
			w.step(world, s)
		}
	}
	for _, monitor := range w.model.Monitors {
		w.root(world, monitor.Value)
	}
}

// scheduled returns the species that may step, in GAMA's order: grids go last.
func (w *walker) scheduled() (order []*Species) {
	for _, grids := range []bool{false, true} {
		for _, s := range w.Species {
			if s.IsGrid() == grids && (grids || s.Created > 0 || s.Born) && !unscheduled(s) {
				order = append(order, s)
			}
		}
	}
	return order
}

func unscheduled(s *Species) bool {
	schedule := s.Source.Facet("schedules").Bare()
	return schedule != nil && schedule.Kind == syntax.List && len(schedule.Args) == 0
}

// step walks a species' part of a cycle.
func (w *walker) step(world frame, s *Species) {
	w.root(world, s.Facets["frequency"])
	if s.Replicated {
		f := newFrame(InWorld, s, other)
		f.replica = f.self.kinds
		w.behave(f)
	} else if w.acts(s) {
		f := newFrame(InAgent, s, actor)
		s.Turn = w.newTurn(s)
		f.turn, f.straight = s.Turn, true
		w.behave(f)
	}
}

// acts reports whether the agents of a species do anything in their step.
func (w *walker) acts(s *Species) bool {
	live := func(reflex *types.Routine) bool { return !w.never(reflex.When) }
	return len(s.Updates) > 0 || len(s.States) > 0 || slices.ContainsFunc(s.Reflexes, live)
}

// known returns a condition that is the same throughout the run.
func (w *walker) known(condition types.Expr) (holds, known bool) {
	x, known := w.Constant(condition)
	if known {
		w.Known[condition] = x != 0
	}
	return x != 0, known
}

// never reports whether a condition is false throughout the run. The code under
// such a condition is not analysed, so a feature that is switched off is no obstacle.
func (w *walker) never(condition types.Expr) bool {
	holds, known := w.known(condition)
	return known && !holds
}

func (w *walker) newTurn(s *Species) *Turn {
	t := &Turn{Number: len(w.Turns), Species: s, stream: stream{beat: 1}, accessed: map[Access]bool{}, read: map[*types.Local]bool{}}
	w.Turns = append(w.Turns, t)
	return t
}

// root walks an expression that is in no statement. It may be nil.
func (w *walker) root(f frame, e types.Expr) outcome {
	if e != nil {
		f.at = f.place(e)
	}
	return w.expr(f, e)
}

// initialise walks what runs when f.self is created.
func (w *walker) initialise(f frame) {
	s := f.self.kinds[0]
	if !w.firstVisit(f, s) {
		return
	}
	for _, attr := range s.Declared {
		if f.at = attr.Decls[0].Span; attr.Initial != nil {
			w.keep(f, store{attr.Name, s.IsWorld()}, attr.Type, attr.Initial, w.expr(f, attr.Initial))
		}
		w.bounds(f, attr)
	}
	for _, init := range s.Inits {
		w.root(f, init.When)
		w.run(f, init)
	}
}

// behave walks the step of f.self.
func (w *walker) behave(f frame) {
	s := f.self.kinds[0]
	for _, attr := range s.Updates {
		f.nextBeat()
		f.at = f.place(attr.Update)
		w.keep(f, store{attr.Name, s.IsWorld()}, attr.Type, attr.Update, w.expr(f, attr.Update))
		w.write(f, *f.self, attr)
	}
	for _, reflex := range s.Reflexes {
		if f.nextBeat(); !w.never(reflex.When) {
			w.root(f, reflex.When)
			w.run(f, reflex)
		}
	}
	f.straight = false
	for _, state := range s.States {
		w.state(f, state)
	}
}

// A visit is a routine in one context.
type visit struct {
	node    any
	species *Species
	role    role
	mode    Mode
	turn    *Turn
	replica *Species
	culled  bool
}

func (w *walker) firstVisit(f frame, node any) bool {
	v := visit{node: node, species: f.self.kinds[0], role: f.self.role, mode: f.mode, turn: f.turn, culled: f.culled}
	if len(f.replica) > 0 {
		v.replica = f.replica[0]
	}
	first := !w.visited[v]
	if w.visited[v] = true; !first && f.mode == InAgent {
		f.turn.again = f.turn.beat
	}
	return first
}

// run walks the body of an action or a behaviour.
func (w *walker) run(f frame, routine *types.Routine) {
	if !w.firstVisit(f, routine) {
		return
	}
	f.routine, f.at = routine, routine.Decl.Span
	for _, param := range routine.Params {
		if param.Default != nil {
			w.keep(f, param.Local, param.Type, param.Default, w.expr(f, param.Default))
		}
	}
	w.block(f, routine.Body)
}
