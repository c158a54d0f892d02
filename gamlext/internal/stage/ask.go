package stage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// remote returns the frame of a block that other agents run.
func remote(f frame, self value) frame {
	self.far, self.anywhere, self.aliases = false, false, nil
	f.myself, f.self, f.scope, f.repeated = f.self, self, &scope{outer: f.scope}, true
	return f
}

func (w *walker) ask(f frame, s *syntax.Stmt) {
	target := operand(s)
	if target == nil {
		return
	}
	if parallel := s.Facet("parallel"); parallel != nil {
		w.replace(parallel.Span, "")
	}
	if p, ok := w.selection(f, target); ok && f.mode == inWorld && !w.replicated[p.species] && len(f.replica) == 0 {
		w.askAll(f, s, p)
		return
	}
	v := w.expr(f, target)
	w.touch(f, target, target, v, "")
	if isContainer(v.typ) {
		v = w.item(v)
	}
	if as := s.FacetValue("as"); as != nil {
		v = w.as(model.Named(as.Op), v)
	}
	if len(v.kinds) == 0 {
		w.refuse(f, s.Span, notUnderstood, "the species of %s", excerpt(target.Span))
		return
	}
	inner := remote(f, v)
	if f.mode == inWorld && w.replicated[v.kinds[0]] {
		inner.replica = v.kinds
	}
	w.block(inner, s.Block)
}

// askAll makes a turn of the world's `ask species { ... }`.
func (w *walker) askAll(f frame, s *syntax.Stmt, p selection) {
	turn := w.asks[s]
	if turn == nil {
		turn = w.newPhase(p.species)
		turn.ask, turn.filters, w.asks[s] = s, p.filters, turn
	}
	inner := remote(f, agents(p.species, actor))
	inner.mode, inner.phase, inner.scope.phase, inner.routine = inAgent, turn, turn, nil
	w.block(inner, s.Block)
	w.checkJumps(f, s.Block, false)

	// GAMA picks the agents first, and here each tests itself as its step begins.
	// That is the same if no other agent's step can change the outcome.
	for _, filter := range p.filters {
		test := f
		test.mode, test.scope, test.each = inGather, inner.scope, agents(p.species, other)
		w.lambda(test, filter, test.each)
		filter.Walk(func(e *syntax.Expr) {
			if slices.Contains(turn.writesOthers, e.Op) || len(turn.writesOthers) > 0 && w.isComputed(p.species, e) {
				w.refuse(f, e.Span, unsafeAsk, "the agents change each other, and %s picks them", excerpt(filter.Span))
			}
		})
	}
	w.wrap(s.Span, replacement, func(inner string) string {
		var locals []string
		for _, l := range turn.locals {
			locals = append(locals, "copy("+l.name+")")
			if !isContainer(l.typ) {
				locals[len(locals)-1] = l.name
			}
		}
		text := fmt.Sprintf("if world.gp_give(%d, [%s]) {}", turn.number, strings.Join(locals, ", "))
		if slices.Contains(w.modes[s], inInit) {
			return "if gp_live { " + text + " } else { " + inner + " }"
		}
		return text
	})
}

// isComputed reports whether e names an action or a function of the species.
func (w *walker) isComputed(s *model.Species, e *syntax.Expr) bool {
	attr := s.Attr(e.Op)
	return e.Kind != syntax.String && (s.Action(e.Op) != nil || attr != nil && attr.Function() != nil)
}

// checkJumps refuses a return, or a break that would end the ask itself.
func (w *walker) checkJumps(f frame, b *syntax.Block, enclosed bool) {
	if b == nil {
		return
	}
	for _, s := range b.Stmts {
		if s.Keyword == "return" || !enclosed && (s.Keyword == "break" || s.Keyword == "continue") {
			w.refuse(f, s.Span, unsafeAsk, "%s", s.Keyword)
		}
		inner := enclosed || s.Keyword == "loop" || s.Keyword == "ask" || s.Keyword == "switch"
		w.checkJumps(f, s.Block, inner)
		w.checkJumps(f, s.Else, inner)
	}
}

func (w *walker) create(f frame, s *syntax.Stmt) frame {
	kinds, args := w.created(f, operand(s))
	if len(kinds) == 0 {
		w.refuse(f, s.Span, notUnderstood, "the species in %s", excerpt(s.Span))
		return f
	}
	newborn := value{typ: model.Named(kinds[0].Name), kinds: kinds, role: fresh}
	for _, facet := range s.Facets {
		switch facet.Key {
		case "with":
			args = append(args, arguments(facet.Value)...)
			if e := facet.Value; e.Kind != syntax.List && e.Kind != syntax.Paren {
				w.refuse(f, e.Span, notUnderstood, "the attributes in %s", excerpt(e.Span))
			}
		case "number":
			w.expr(f, facet.Value)
		case "returns", "species":
		default:
			w.refuse(f, facet.Span, notUnderstood, "create with %s:", facet.Key)
			w.expr(w.quietly(f), facet.Value)
			w.write(w.quietly(f), s.Span, newborn, newborn.attr("shape"))
		}
	}
	for _, arg := range args {
		if attr := newborn.attr(arg.name); attr != nil {
			w.keep(remote(f, f.self), store{name: attr.Name}, attr.Type, arg.value, w.expr(f, arg.value))
			w.write(f, s.Span, newborn, attr)
		}
	}
	for _, kind := range kinds {
		w.count(f, s, kind)
		w.initialise(enter(f, newborn, kind))
	}
	w.block(remote(f, newborn), s.Block)

	if returns := s.FacetValue("returns"); returns != nil {
		f.scope = f.scope.with(&local{name: returns.Op, typ: listOf(newborn.typ), holder: s})
	}
	return f
}

// count records that a statement creates agents of a species.
func (w *walker) count(f frame, s *syntax.Stmt, kind *model.Species) {
	switch f.mode {
	case inInit:
		n, known := w.constant(f, s.FacetValue("number"))
		if w.creations[kind]++; f.repeated || s.Facet("from") != nil || s.Facet("number") != nil && (!known || n != 1) {
			w.creations[kind]++
		}
		return
	case inAgent:
		f.phase.creates = true
	case inWorld:
		w.refuse(f, s.Span, worldCreates, "%s", kind.Name)
	case inGather:
		w.refuse(f, s.Span, impureAggregate, "it creates agents")
	}
	w.add(born, kind, "")
}

// created returns the species that the operand of a create may name, and the
// attributes given as in `create bee(load: 0)`.
func (w *walker) created(f frame, e *syntax.Expr) ([]*model.Species, []argument) {
	switch e = e.Bare(); {
	case e == nil:
	case (e.Kind == syntax.Name || e.Kind == syntax.Call) && w.Find(e.Op) != nil:
		return []*model.Species{w.Find(e.Op)}, arguments(e)
	case e.Kind == syntax.Call && (e.Op == "species" || e.Op == "species_of") && len(e.Args) == 1:
		return w.expr(f, e.Args[0]).kinds, nil
	case f.mode == inInit:
		return w.Species, nil
	}
	return nil, nil
}
