package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// An Order is the cycle of a model that runs serially: on one LP, with every agent in GAMA's own
// order. A private turn gives the same result on several threads, so what is found to be private
// changes only the time that a run takes.
type Order struct {
	// Supervising has the experiment's reflexes that act on the simulation.
	Supervising []*types.Routine
	// Steps has, by the world or a host, the turns that follow its own step.
	Steps map[*types.Species][]*OrderedTurn
	// Asks has the asks of a whole species that are written in a reflex of the world.
	Asks map[*types.Ask]*OrderedTurn
	// Turns has those and the world's Steps, in the order of a cycle.
	Turns []*OrderedTurn
	// Added has the statements by which the steps of some turn add to a global.
	Added map[*types.Assign]Contribution
	// Captures says that agents may change their species.
	Captures bool
	// Journeys says that agents may keep a path from one action to the next, or show it.
	Journeys bool
	// Edges has the species of which graphs make agents.
	Edges []*types.Species
	// Mirrors has the species that mirror others.
	Mirrors []*types.Species
	// ReadsSeries says that the model reads what solve has listed.
	ReadsSeries bool
	// Diffusions has the statements that ask for one. AfterDiffusion says, by monitor, whether it may see their results.
	Diffusions     []*types.Diffuse
	AfterDiffusion []bool
	// Unrepeatable, if set, is where the machine's clock reaches the model's state.
	Unrepeatable *Problem
	// Unordered, if set, is a search of all species, whose order on GAMA differs from run to run.
	Unordered *Problem
	// Hindrances keep one engine from stepping what another's init has made.
	Hindrances []Hindrance

	timed     map[holder]bool
	stepReads []stepRead
	unordered map[types.Expr]bool
}

// An OrderedTurn is a species' own step, or the world's ask of it.
type OrderedTurn struct {
	Species *types.Species
	Ask     *types.Ask
	// Kinds has the species whose agents may step. Only a schedule brings in others.
	Kinds []*types.Species
	// Own says that its schedule, if it has one, gives only agents of the Species.
	Own bool
	// Obstacles say why the turn is serial. A private one has none.
	Obstacles []Problem

	footprint
}

// A tracer is one walk over a model that runs serially. It goes by the declared types alone.
type tracer struct {
	*walker
	*Order
	ownership
	routing
	turn *OrderedTurn // that is being walked, or nil
	seen map[tracing]bool
	// asking has the asks that are turns.
	asking map[*types.Ask]bool
	gauges gauges
	// changed has the containers that are changed in place after init.
	changed []held
}

type tracing struct {
	visit
	turn *OrderedTurn
}

// AnalyseOrder is Analyse for a model that runs serially. Its Problems are what gamapar does not
// know to be repeatable.
func AnalyseOrder(m *types.Model) *Effects {
	known, constants := newFacts(m, Options{}), newConstants(m)
	for {
		before := known.count
		t := &tracer{
			walker: newWalker(m, Options{}, known, constants), ownership: newOwnership(), seen: map[tracing]bool{}, asking: map[*types.Ask]bool{},
			Order: &Order{Steps: map[*types.Species][]*OrderedTurn{}, Asks: map[*types.Ask]*OrderedTurn{}, Added: map[*types.Assign]Contribution{}},
		}
		t.Effects.Order, t.discarded = t.Order, map[*types.Call]bool{}
		if t.traceModel(); known.count == before {
			for _, turn := range t.Turns {
				t.judge(turn)
			}
			t.followTimers()
			t.Hindrances = t.hindrances()
			t.placeMonitors()
			t.Order.unordered = t.walker.unordered()
			return t.Effects
		}
	}
}

func (t *tracer) traceModel() {
	t.checkDeclarations()
	t.make(newFrame(InInit, t.World, other))
	for _, s := range t.Species {
		if s.IsGrid() {
			t.learn(&s.exists)
			t.make(newFrame(InInit, s, fresh))
		}
	}
	world := newFrame(InAgent, t.World, other)
	for _, s := range t.guests(t.World) {
		if s.Target != nil {
			t.Mirrors = append(t.Mirrors, s.Species)
			t.mirror(newFrame(InInit, t.World, other), s)
			t.mirror(world, s)
		}
	}
	for _, reflex := range t.model.Supervising {
		if len(actionsOn(t.model.Source, reflex.Decl)) > 0 && supervises(t.model) {
			t.Supervising = append(t.Supervising, reflex)
			t.reflex(world, reflex)
		}
	}
	for _, reflex := range t.World.Reflexes {
		t.findAsks(reflex.Body)
	}
	t.step(world)
	for _, monitor := range t.model.Monitors {
		t.root(world, monitor.Value)
	}
}

// findAsks goes by the text alone, since each agent of a turn has a stream of its own.
func (t *tracer) findAsks(b types.Block) {
	types.WalkBlock(b, func(s types.Stmt) bool {
		switch s := s.(type) {
		case *types.Ask:
			t.asking[s] = drawnFrom(s.Target) != nil && s.From.Block != nil && s.From.Facet("as") == nil && !leaves(s.Body, false)
			return false
		case *types.Create, *types.Capture, *types.Try, *types.Other:
			return false
		}
		return true
	})
}

// leaves reports whether a block has a return, or a jump that is in no loop of its own.
func leaves(b types.Block, enclosed bool) bool {
	return slices.ContainsFunc(b, func(s types.Stmt) bool {
		_, blocks := types.Parts(s)
		inner := enclosed
		switch s.(type) {
		case *types.Return:
			return true
		case *types.Jump:
			return !enclosed
		case *types.Loop, *types.Ask, *types.Switch:
			inner = true
		}
		return slices.ContainsFunc(blocks, func(b types.Block) bool { return leaves(b, inner) })
	})
}

// drawnFrom returns the species of which e gives some agents, each once, or else nil.
func drawnFrom(e types.Expr) *types.Species {
	isEmpty := func(e types.Expr) bool { return types.Bare(e).Type() == value.EmptyList }
	switch e := types.Bare(e).(type) {
	case *types.Population:
		return e.Species
	case *types.Convert:
		if e.Of.Kind == value.KindList && e.Of.Items() == e.Value.Type().Items() {
			return drawnFrom(e.Value)
		}
	case *types.Choice:
		if isEmpty(e.Then) {
			return drawnFrom(e.Else)
		} else if s := drawnFrom(e.Then); isEmpty(e.Else) || s == drawnFrom(e.Else) {
			return s
		}
	case *types.Apply:
		if slices.Contains([]string{"shuffle", ".population", "where", "select", "sort", "sort_by", "reverse"}, e.Row.Name) {
			return drawnFrom(e.Args[0])
		}
	}
	return nil
}

func (t *tracer) first(f frame, node any) bool {
	v := tracing{visit{node: node, species: f.self.kinds[0], role: f.self.role, mode: f.mode}, t.turn}
	first := !t.seen[v]
	t.seen[v] = true
	return first
}

// within walks something as a turn, of which it may be a later visit.
func (t *tracer) within(turn *OrderedTurn, walk func()) {
	if turn.locals == nil {
		turn.locals, t.Turns = map[*types.Local]bool{}, append(t.Turns, turn)
	}
	t.turn = turn
	walk()
	t.turn = nil
}

// make walks what runs when f.self is created.
func (t *tracer) make(f frame) {
	s := f.self.kinds[0]
	if !t.first(f, s) {
		return
	}
	for _, attr := range s.Declared {
		f.at = attr.Decls[0].Span
		t.give(store{attr.Name, s.IsWorld()}, attr.Initial)
		t.expr(f, attr.Initial)
		t.bounds(f, attr)
	}
	for _, init := range s.Inits {
		t.root(f, init.When)
		t.run(f, init)
	}
}

// mirror walks what keeps an agent of s for each of those that it mirrors.
func (t *tracer) mirror(world frame, s *Species) {
	t.root(world, s.Facets["mirrors"])
	t.learn(&s.exists)
	t.learn(&s.Born)
	t.mayDie(s)
	t.make(enter(world, agents(s, fresh), s))
}

type stepping struct{}

// step walks that of f.self, and then the turns of the species within it.
func (t *tracer) step(f frame) {
	s := f.self.kinds[0]
	if !t.first(f, stepping{}) {
		return
	}
	for _, attr := range s.Updates {
		f.at = f.place(attr.Update)
		t.give(store{attr.Name, s.IsWorld()}, attr.Update)
		t.expr(f, attr.Update)
		t.write(f, *f.self, attr.Name)
	}
	for _, reflex := range s.Reflexes {
		t.reflex(f, reflex)
	}
	for _, state := range s.States {
		if f.at = state.Decl.Span; !s.IsWorld() {
			t.write(f, *f.self, "state")
		}
		t.block(f, slices.Concat(state.Enter, state.Body, state.Exit))
		for _, transition := range state.Transitions {
			t.root(f, transition.When)
			t.block(f, transition.Body)
		}
	}
	_, planned := t.Steps[s.Species]
	for _, guest := range t.guests(s) {
		if turn := t.schedule(f, guest); turn != nil && !planned {
			t.Steps[s.Species] = append(t.Steps[s.Species], turn)
		}
	}
}

func (t *tracer) reflex(f frame, r *types.Routine) {
	if !t.never(r.When) {
		t.root(f, r.When)
		t.run(f, r)
	}
}

// guests returns the species that step after s, in GAMA's order.
func (t *tracer) guests(s *Species) (order []*Species) {
	for _, guest := range s.Stepping {
		order = append(order, t.of(guest))
	}
	if s.IsWorld() && s.Facets["schedules"] != nil { // GAMA adds a species that has the world's schedule
		grids := slices.IndexFunc(order, (*Species).IsGrid)
		if grids < 0 {
			grids = len(order)
		}
		order = slices.Insert(order, grids, s)
	}
	return order
}

// isBusy reports whether a species has agents whose step does anything.
func (t *tracer) isBusy(s *Species) bool {
	return s.exists && (t.acts(s) || slices.ContainsFunc(t.guests(s), func(guest *Species) bool {
		return guest.exists && !unscheduled(guest) && (t.acts(guest) || len(guest.Source.Guests) > 0 || guest.Facets["schedules"] != nil)
	}))
}

// schedule walks the turn of a species within f.self. It returns nil if nothing would happen in it.
func (t *tracer) schedule(f frame, s *Species) *OrderedTurn {
	listed, kinds := s.Facets["schedules"], []*Species{s}
	own := listed == nil || drawnFrom(listed) == s.Species
	if !own {
		kinds = t.kindsOf(listed.Type())
	}
	if kinds = slices.DeleteFunc(slices.Clone(kinds), func(k *Species) bool { return k.IsWorld() || !t.isBusy(k) }); s.Target == nil && (unscheduled(s) || len(kinds) == 0) {
		return nil
	}
	t.root(f, s.Facets["frequency"])
	t.root(f, listed)
	turn := &OrderedTurn{Species: s.Species, Own: own}
	walk := func() {
		r := actor
		if !own {
			t.obstruct(f.place(listed), schedulesOthers, "%s", excerpt(f.place(listed)))
		}
		if s.Host != nil {
			r = other
		}
		for _, kind := range kinds {
			turn.Kinds = append(turn.Kinds, kind.Species)
			t.step(newFrame(InAgent, kind, r))
		}
	}
	if s.Host != nil {
		walk()
	} else {
		t.within(turn, walk)
	}
	return turn
}

// kindsOf returns the species whose agents a value of a type may be, or contain.
func (t *tracer) kindsOf(typ *value.Type) (kinds []*Species) {
	if typ.Name == "graph" { // see judgeRoutes
		return nil
	}
	anyLeaf(typ, func(leaf *value.Type) bool {
		switch s := t.ofType(leaf); {
		case s != nil:
			kinds = union(kinds, s.family)
		case leaf.IsSpecies():
			kinds = union(kinds, t.World.family)
		case leaf == value.AnyAgent || leaf.Kind == value.KindUnknown && typ != value.EmptyList:
			kinds = t.Species
		}
		return false
	})
	return kinds
}

// who returns the agents that an expression may give.
func (t *tracer) who(f frame, e types.Expr) outcome {
	switch types.Bare(e).(type) {
	case *types.Self:
		return *f.self
	case *types.Myself:
		if f.myself != nil {
			return *f.myself
		}
	case *types.Literal:
		return outcome{}
	}
	if s := drawnFrom(e); s != nil {
		return agents(t.of(s), other)
	}
	return outcome{kinds: t.kindsOf(e.Type())}
}
