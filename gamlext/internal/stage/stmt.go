package stage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// block walks statements, and returns the frame with their local variables.
func (w *walker) block(f frame, b *syntax.Block) frame {
	if b != nil {
		for _, s := range b.Stmts {
			f = w.stmt(f, s)
		}
	}
	return f
}

func (w *walker) stmt(f frame, s *syntax.Stmt) frame {
	w.modes[s] = union(w.modes[s], []mode{f.mode})
	switch s.Keyword {
	case syntax.Assignment, "add", "remove", "put":
		w.assignment(f, s)
	case "do", "invoke":
		w.do(f, s)
	case "ask":
		w.ask(f, s)
	case "create":
		return w.create(f, s)
	case "if":
		w.branch(f, s)
	case "loop":
		w.loop(f, s)
	case "return":
		if e := operand(s); e != nil && f.routine != nil {
			w.keep(f, f.routine, model.DeclaredType(f.routine), e, w.expr(f, e))
		}
	case "write", "warn":
		w.print(f, s)
	case "save":
		w.save(f, s)
	case "try":
		if f.mode == inWorld {
			w.refuse(f, s.Span, notUnderstood, "try, in the world's step")
		}
		w.parts(f, s)
	case "error", "status":
		f.printing = true
		w.parts(f, s)
		f.printing = false
	case "switch", "match", "match_one", "match_between", "default", "break", "continue", "assert":
		w.parts(f, s)
	default:
		if s.Name != "" && (s.Type != nil && s.Block == nil || s.Keyword == "let") {
			return w.declare(f, s)
		}
		w.refuse(f, s.Span, notUnderstood, "the statement %s", s.Keyword)
		w.parts(w.quietly(f), s)
	}
	return f
}

// quietly returns a frame for code that has been refused as a whole.
func (w *walker) quietly(f frame) frame {
	f.mode, f.phase = inInit, nil
	return f
}

// operand returns the expression after a keyword, which may be written as a facet.
func operand(s *syntax.Stmt) *syntax.Expr {
	switch {
	case s.Expr != nil:
		return s.Expr
	case s.Keyword == "create":
		return s.FacetValue("species")
	}
	return s.FacetValue("condition", "value", "target", "item", "message", "action", "data")
}

// parts walks everything in a statement that needs no treatment of its own.
func (w *walker) parts(f frame, s *syntax.Stmt) {
	if s.Expr != nil {
		w.expr(f, s.Expr)
	}
	for _, facet := range s.Facets {
		if facet.Value != nil {
			w.expr(f, facet.Value)
		}
	}
	w.block(f, s.Block)
	w.block(f, s.Else)
}

func (w *walker) declare(f frame, s *syntax.Stmt) frame {
	l := &local{name: s.Name, typ: model.DeclaredType(s), holder: s}
	if e := s.FacetValue("<-", "value", "init"); e != nil {
		v := w.expr(f, e)
		// GAML completes `list x` and `let x` from the value.
		if len(l.typ.Params) == 0 && l.typ.Name == v.typ.Name || s.Type == nil && s.Facet("type") == nil {
			l.typ = v.typ
		}
		l.anywhere = v.anywhere && !w.assigned[l.name]
		w.keep(f, s, l.typ, e, v)
	}
	f.scope = f.scope.with(l)
	return f
}

func (w *walker) branch(f frame, s *syntax.Stmt) {
	x, known := w.constant(f, operand(s))
	if !known {
		w.expr(f, operand(s))
		f.cleared = union(f.cleared, w.clearedBy(s))
	}
	if !known || x != 0 {
		w.block(f, s.Block)
	}
	if !known || x == 0 {
		w.block(f, s.Else)
	}
}

func (w *walker) loop(f frame, s *syntax.Stmt) {
	l := &local{name: s.Name, typ: intType, holder: s}
	for _, facet := range s.Facets {
		switch facet.Key {
		case "name":
			l.name = facet.Value.Op
		case "over":
			item := w.item(w.expr(f, facet.Value))
			l.typ, l.anywhere = item.typ, item.anywhere
			w.keep(f, s, l.typ, facet.Value, item)
		case "from", "to", "step":
			l.typ = common(l.typ, w.expr(f, facet.Value).typ)
		default:
			w.expr(f, facet.Value)
		}
	}
	f.scope, f.repeated = f.scope.with(l), true
	w.block(f, s.Block)
}

// print makes a write happen once, although every LP runs init and the world's
// step, and runs the latter again after each meeting.
func (w *walker) print(f frame, s *syntax.Stmt) {
	message := operand(s)
	if message == nil {
		return
	}
	if f.mode == inGather {
		w.refuse(f, s.Span, impureAggregate, "it writes")
	}
	f.printing = true
	w.expr(f, message)
	w.wrap(s.Span, replacement, func(string) string { return "if world.gp_say(" + w.text(message.Span) + ") {}" })
}

// save does the same for a file. Every LP computes the data, which may take a
// meeting, under names that give a CSV file a readable header.
func (w *walker) save(f frame, s *syntax.Stmt) {
	data := operand(s).Bare()
	if data == nil || f.mode == inAgent || f.mode == inGather {
		w.refuse(f, s.Span, agentSaves, "%s", excerpt(s.Span))
		return
	}
	items := []*syntax.Expr{data}
	if data.Kind == syntax.List {
		items = data.Args
	}
	values := make([]value, len(items))
	for i, item := range items {
		if values[i] = w.expr(f, item); !all(values[i].kinds, func(k *model.Species) bool { return w.fixed(k, "") }) {
			w.refuse(f, item.Span, agentSaves, "%s", excerpt(item.Span))
		}
	}
	for _, facet := range s.Facets {
		if facet.Key == "to" {
			w.expr(f, facet.Value)
		}
	}
	w.wrap(s.Span, replacement, func(inner string) string {
		if !slices.Contains(w.modes[s], inWorld) || len(values) > 0 && len(values[0].kinds) > 0 {
			return "if world.gp_once() { " + inner + " }"
		}
		var computed, renamed string
		var names []string
		for i, item := range items {
			name := columnName(item, names)
			names = append(names, name)
			computed += fmt.Sprintf("%s gp_saved_%d <- %s; ", values[i].typ, i, w.text(item.Span))
			renamed += fmt.Sprintf("%s %s <- gp_saved_%d; ", values[i].typ, name, i)
		}
		list, facets := strings.Join(names, ", "), ""
		if data.Kind == syntax.List {
			list = "[" + list + "]"
		}
		for _, facet := range s.Facets {
			if facet.Key == "to" {
				computed += "string gp_saved_to <- " + w.text(facet.Value.Span) + "; "
				facets += " to: gp_saved_to"
			} else if facet.Key != "data" {
				facets += " " + w.text(facet.Span)
			}
		}
		return "if true { " + computed + "if world.gp_once() { " + renamed + "save " + list + facets + "; } }"
	})
}

// columnName makes a variable's name from an expression.
func columnName(e *syntax.Expr, taken []string) string {
	name := strings.Join(strings.FieldsFunc(e.Text(), func(r rune) bool {
		return r != '_' && (r < '0' || r > '9') && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z')
	}), "_")
	plainName := e.Kind == syntax.Name && !slices.Contains([]string{"true", "false", "nil", "self"}, e.Op)
	if !plainName && (!strings.Contains(name, "_") || name[0] <= '9') {
		name = "value_" + name
	}
	for slices.Contains(taken, name) {
		name += "_"
	}
	return name
}

// state walks one state of a finite state machine. GAMA hides whether an agent
// has entered its state, so the staged model keeps that in gp_entered.
func (w *walker) state(f frame, state *syntax.Stmt) {
	f.routine = state
	w.write(f, state.Span, f.self, f.self.attr("state"))
	w.write(f, state.Span, f.self, enteredAttr)
	var entry *syntax.Stmt
	var remembered []string
	for _, s := range state.Body() {
		if s.Keyword == "enter" {
			entry = s
			w.replace(s.Span, "")
			for scope := w.block(f, s.Block).scope; scope != f.scope; scope = scope.outer {
				remembered = append(remembered, scope.local.name)
			}
		}
	}
	for _, name := range remembered {
		f.scope = f.scope.with(&local{name: name, typ: rememberedType, holder: state})
	}
	for _, s := range state.Body() {
		if s.Keyword != "enter" && s.Keyword != "exit" && s.Keyword != "transition" {
			f = w.stmt(f, s)
		}
	}
	for _, s := range state.Body() {
		if when := s.FacetValue("when"); s.Keyword == "transition" && when != nil {
			w.expr(f, when)
		}
		if s.Keyword == "exit" || s.Keyword == "transition" {
			w.block(f, s.Block)
		}
	}
	if state.Block != nil {
		w.wrap(state.Block.Span, replacement, func(inner string) string {
			name, body := syntax.Quote(state.Name), ""
			if entry != nil && entry.Block != nil {
				body = "if true " + w.text(entry.Block.Span)
			}
			return fmt.Sprintf("{ if gp_entered != %s { gp_entered <- %s; %s } %s", name, name, body, inner[1:])
		})
	}
}

var (
	enteredAttr = &model.Attr{Name: "gp_entered", Type: stringType}
	// rememberedType marks a variable that was declared in a state's enter block.
	rememberedType = model.Named("unknown")
)
