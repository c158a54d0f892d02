package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

func (w *walker) ask(f frame, s *types.Ask) {
	if p, ok := w.selection(s.Target); ok && f.mode == InWorld && !p.species.Replicated && len(f.replica) == 0 {
		w.askAll(f, s, p)
		return
	}
	target := types.Bare(s.Target)
	v := w.expr(f, target)
	w.touch(f, f.place(target), target, v, "")
	if IsContainer(v.typ) {
		v = w.item(v.typ.Items(), v)
	}
	if s.As != nil && s.From.Facet("as") != nil {
		v = w.as(s.As.Type, v)
	}
	if len(v.kinds) == 0 {
		w.refuse(f, f.at, notUnderstood, "the species of %s", excerpt(f.place(target)))
		if f.mode != InInit || len(w.Species) == 0 {
			return
		}
		v.kinds = w.Species
	}
	inner := remote(f, v)
	if f.mode == InWorld && v.kinds[0].Replicated {
		inner.replica = v.kinds
	}
	w.block(inner, s.Body)
}

// askAll makes a turn of the world's `ask species { ... }`.
func (w *walker) askAll(f frame, s *types.Ask, p selection) {
	turn, walked := w.asks[s]
	if !walked {
		turn = w.newTurn(p.species)
		turn.Ask, turn.Filters, w.asks[s] = s, p.filters, turn
	}
	inner := remote(f, agents(p.species, actor))
	inner.mode, inner.turn, inner.turnDepth, inner.routine = InAgent, turn, inner.depth, nil
	if inner.straight = !walked; walked {
		turn.again = turn.beat
	}
	w.block(inner, s.Body)
	w.checkJumps(f, s.Body, false)

	// GAMA picks the agents first, and here each tests itself as its step begins.
	// That is the same if no other agent's step can change the outcome.
	changed := map[string]bool{}
	for _, a := range turn.Accesses {
		if a.Write && a.From != Own {
			changed[a.Attr] = true
		}
	}
	for _, filter := range p.filters {
		test := f
		test.mode, test.turn, test.depth, test.turnDepth = InGather, turn, inner.depth, inner.depth
		w.lambda(test, filter, agents(p.species, other))
		types.Walk(filter.Body, func(e types.Expr) bool {
			if len(changed) > 0 && mayRead(p.species, e, changed) {
				w.refuse(f, f.place(e), unsafeAsk, "the agents change each other, and %s picks them", excerpt(filter.Body.Syntax().Span))
			}
			return true
		})
	}
}

// mayRead reports whether e reads one of the attributes, or runs code of s that might.
func mayRead(s *Species, e types.Expr, attrs map[string]bool) bool {
	switch e := e.(type) {
	case *types.Attribute:
		return attrs[e.Attr.Name] || function(s, e.Attr.Name) != nil
	case *types.Call:
		return s.Action(e.Action.Name) != nil
	}
	return false
}

// checkJumps refuses a return, or a break that would end the ask itself.
func (w *walker) checkJumps(f frame, b types.Block, enclosed bool) {
	for _, s := range b {
		inner := enclosed
		switch s := s.(type) {
		case *types.Return:
			w.refuse(f, s.From.Span, unsafeAsk, "return")
		case *types.Jump:
			if !enclosed {
				w.refuse(f, s.From.Span, unsafeAsk, "%s", s.From.Keyword)
			}
		case *types.Loop, *types.Ask, *types.Switch:
			inner = true
		}
		_, blocks := types.Parts(s)
		for _, block := range blocks {
			w.checkJumps(f, block, inner)
		}
	}
}

func (w *walker) create(f frame, s *types.Create) {
	kinds := w.created(f, s.Species)
	if len(kinds) == 0 || slices.Contains(kinds, w.World) {
		w.refuse(f, f.at, notUnderstood, "the species in %s", excerpt(f.at))
		return
	}
	newborn := outcome{typ: kinds[0].Type, kinds: kinds, role: fresh}
	w.expr(f, s.Number)
	for _, facet := range s.Others {
		at := f.place(facet.Value)
		if facet.Name == "with" {
			w.refuse(f, at, notUnderstood, "the attributes in %s", excerpt(at))
			continue
		}
		w.refuse(f, at, notUnderstood, "create with %s:", facet.Name)
		w.expr(quietly(f), facet.Value)
		w.write(quietly(f), newborn, newborn.attr("shape"))
	}
	for _, arg := range s.With {
		if attr := newborn.attr(arg.Name); attr != nil {
			w.keep(remote(f, *f.self), store{name: attr.Name}, attr.Type, arg.Value, w.expr(f, arg.Value))
			w.write(f, newborn, attr)
		}
	}
	for _, kind := range kinds {
		w.count(f, s, kind)
		w.initialise(enter(f, newborn, kind))
	}
	w.block(remote(f, newborn), s.Body)
	if s.Returns != nil {
		w.locals[s.Returns] = local{depth: f.depth}
		w.keep(f, s.Returns, s.Returns.Type, s.Species, outcome{typ: value.ListOf(newborn.typ), kinds: kinds})
	}
}

// count records that a statement creates agents of a species.
func (w *walker) count(f frame, s *types.Create, kind *Species) {
	switch f.mode {
	case InInit:
		n, _ := w.Constant(s.Number)
		if kind.Created++; f.repeated || s.From.Facet("from") != nil || s.Number != nil && n != 1 {
			kind.Created++
		}
		return
	case InAgent:
		f.turn.Creates = true
		f.needStream()
	case InWorld:
		w.refuse(f, f.at, worldCreates, "%s", kind.Name)
	case InGather:
		w.refuse(f, f.at, impureAggregate, "it creates agents")
	}
	if !kind.Born {
		w.newborn = append(w.newborn, kind)
	}
	w.learn(&kind.Born)
}

// created returns the species that the operand of a create may name.
func (w *walker) created(f frame, e types.Expr) []*Species {
	switch {
	case populationOf(e) != nil:
		return []*Species{w.of(populationOf(e))}
	case agentOf(e) != nil:
		return w.expr(f, agentOf(e)).kinds
	case f.mode == InInit && e != nil:
		return w.Species
	}
	return nil
}
