package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

func (w *walker) block(f frame, b types.Block) {
	for _, s := range b {
		w.stmt(f, s)
	}
}

func (w *walker) stmt(f frame, s types.Stmt) {
	w.Run[s] |= f.mode
	f.nextBeat()
	f.at = s.Syntax().Span
	w.checkMy(f, s.Syntax())
	switch s := s.(type) {
	case *types.Declare:
		w.declare(f, s)
	case *types.Assign:
		w.assign(f, s)
	case *types.Mutate:
		w.change(f, s)
	case *types.Do:
		w.do(f, s)
	case *types.Ask:
		w.ask(f, s)
	case *types.Create:
		w.create(f, s)
	case *types.If:
		w.branch(f, s)
	case *types.Loop:
		w.loop(f, s)
	case *types.Return:
		if v := w.expr(f, s.Value); s.Value != nil && f.routine != nil && f.routine.Result != nil {
			w.keep(f, f.routine, f.routine.Result, s.Value, v)
		}
	case *types.Say:
		w.say(f, s)
	case *types.Save:
		w.save(f, s)
	case *types.Try:
		if f.mode == InWorld {
			w.refuse(f, f.at, notUnderstood, "try, in the world's step")
		}
		f.straight = false
		w.parts(f, s)
	case *types.Other, *types.Capture, *types.Solve, *types.Diffuse:
		if written := s.Syntax(); written.Keyword == syntax.Assignment {
			w.refuse(f, f.at, notUnderstood, "the assignment to %s", excerpt(written.Expr.Span))
		} else {
			w.refuse(f, f.at, notUnderstood, "the statement %s", written.Keyword)
		}
		w.parts(quietly(f), s)
	default:
		f.straight = false
		w.parts(f, s)
	}
}

// parts walks everything in a statement that needs no treatment of its own.
func (w *walker) parts(f frame, s types.Stmt) {
	exprs, blocks := types.Parts(s)
	w.exprs(f, exprs)
	for _, b := range blocks {
		w.block(f, b)
	}
}

// checkMy refuses my(x) within an ask, where the releases of GAMA differ.
func (w *walker) checkMy(f frame, s *syntax.Stmt) {
	if f.myself == nil {
		return
	}
	s.WalkExprs(func(e *syntax.Expr) {
		if e.Kind == syntax.Call && e.Op == "my" && len(e.Args) == 1 {
			w.refuse(f, e.Span, notUnderstood, "%s within an ask or a create; write myself.%s", excerpt(e.Span), e.Args[0].Text())
		}
	})
}

func (w *walker) declare(f frame, s *types.Declare) {
	v := w.expr(f, s.Value)
	w.locals[s.Local] = local{depth: f.depth, anywhere: v.anywhere && !w.assigned[s.Local.Name]}
	if s.Value != nil {
		w.keep(f, s.Local, s.Local.Type, s.Value, v)
	}
}

func (w *walker) branch(f frame, s *types.If) {
	holds, known := w.known(s.If)
	if !known {
		w.expr(f, s.If)
	}
	if !known || holds {
		w.block(f, s.Then)
	}
	if !holds {
		w.block(f, s.Else)
	}
}

func (w *walker) loop(f frame, s *types.Loop) {
	w.exprs(f, []types.Expr{s.Times, s.While, s.First, s.Last, s.Step})
	over := w.expr(f, s.Over)
	if s.Local != nil {
		item := w.item(s.Local.Type, over)
		w.locals[s.Local] = local{depth: f.depth, anywhere: item.anywhere}
		if s.Over != nil {
			w.keep(f, s.Local, s.Local.Type, s.Over, item)
		}
	}
	f.repeated, f.straight = true, false
	w.block(f, s.Body)
}

// IsPrint reports whether s puts a line on the console, which its facets only decorate.
func IsPrint(s *types.Say) bool {
	return slices.Contains([]string{"write", "warn", "do"}, s.From.Keyword)
}

func (w *walker) say(f frame, s *types.Say) {
	f.printing = s.From.Keyword != "assert"
	if !IsPrint(s) {
		w.parts(f, s)
		return
	}
	if f.mode == InAgent {
		f.turn.Says = true
	} else if f.mode == InGather && s.Value != nil {
		w.refuse(f, f.at, impureAggregate, "it writes")
	}
	w.expr(f, s.Value)
}

func (w *walker) save(f frame, s *types.Save) {
	if s.Data == nil || f.mode == InAgent || f.mode == InGather {
		w.refuse(f, f.at, agentSaves, "%s", excerpt(f.at))
		return
	}
	items, _ := Columns(s)
	for i, item := range items {
		v := w.expr(f, item)
		if !v.fixed("") {
			w.refuse(f, f.place(item), agentSaves, "%s", excerpt(f.place(item)))
		}
		if i == 0 && len(v.kinds) > 0 {
			w.SavesAgents[s] = true
		}
	}
	for _, facet := range s.Facets {
		if SaveFacets[facet.Name] != nil {
			w.expr(f, facet.Value)
		}
	}
}

// Entered is the state whose enter block an agent last ran. GAMA hides that, and an agent's record needs it.
var Entered = &types.Attr{Name: "gp_entered", Type: value.String}

// state walks one state of a finite state machine.
func (w *walker) state(f frame, state *types.State) {
	f.at = state.Decl.Span
	w.write(f, *f.self, f.self.attr("state"))
	w.write(f, *f.self, Entered)
	w.block(f, state.Enter)
	for _, s := range state.Enter {
		if s, ok := s.(*types.Declare); ok {
			w.locals[s.Local] = local{remembered: true}
		}
	}
	w.block(f, state.Body)
	for _, transition := range state.Transitions {
		w.root(f, transition.When)
		w.block(f, transition.Body)
	}
	w.block(f, state.Exit)
}
