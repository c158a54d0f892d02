package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

var (
	// hasty iterators stop at the first item that settles their answer.
	hasty = set("one_matches one_verifies none_matches none_verifies all_match all_verify")
	// infallible operators raise no error, if their operands are plain values or living agents.
	infallible = set("= != < > <= >= and or ! not + - * abs distance_to .x .y .z")
)

// unordered returns the lists, among the expressions that can run, whose order nothing can notice.
func (w *walker) unordered() map[types.Expr]bool {
	found := map[types.Expr]bool{}
	var mark func(e types.Expr)
	mark = func(e types.Expr) {
		found[e] = true
		if from := w.sifted(e); from != nil {
			mark(from)
		}
	}
	uses := map[*types.Local][]types.Expr{}
	for e := range w.Evaluated {
		if v, ok := e.(*types.Variable); ok {
			uses[v.Local] = append(uses[v.Local], e)
		} else if op, ok := e.(*types.Apply); ok && w.tallied(op) != nil {
			mark(w.tallied(op))
		}
	}
	for before := 0; before < len(found); {
		before = len(found)
		for s := range w.Run {
			d, ok := s.(*types.Declare)
			if ok && d.Value != nil && d.Local.Type.Kind == value.KindList && !w.assigned[d.Local.Name] && len(uses[d.Local]) > 0 &&
				all(uses[d.Local], func(use types.Expr) bool { return found[use] }) {
				mark(d.Value)
			}
		}
	}
	for _, q := range w.Queries {
		if !all(q.Filters, func(l Lambda) bool { return w.cannotFail(l, true) }) {
			delete(found, q.Site)
		}
	}
	return found
}

// tallied returns the operand of e whose items give one answer in any order, or nil.
func (w *walker) tallied(e *types.Apply) types.Expr {
	switch name := e.Row.Name; {
	case len(e.Args) == 1 && (name == "length" || name == "empty"), len(e.Args) == 2 && name == "contains":
		return e.Args[0]
	case len(e.Args) == 2 && name == "in":
		return e.Args[1]
	case len(e.Args) != 2 || e.Each == nil:
	case name == "count", slices.Contains([]string{"sum_of", "min_of", "max_of"}, name) && types.Bare(e.Args[1]).Type() == value.Int:
		if w.cannotFail(Lambda{e.Each, e.Args[1]}, true) {
			return e.Args[0]
		}
	case hasty[name]:
		s := w.ofType(e.Each.Type)
		mayBeDead := types.Contains(e.Args[0], types.HasForm[*types.Variable]) && (s == nil || slices.ContainsFunc(s.family, func(s *Species) bool { return s.Dies }))
		if !mayBeDead && w.cannotFail(Lambda{e.Each, e.Args[1]}, false) {
			return e.Args[0]
		}
	}
	return nil
}

// sifted returns the list from which e keeps some items, whatever their order, or nil.
func (w *walker) sifted(e types.Expr) types.Expr {
	switch e := e.(type) {
	case *types.Convert:
		if e.Of.Kind == value.KindList || e.Of.Kind == value.KindContainer || e.Of == value.Unknown {
			return e.Value
		}
	case *types.Apply:
		switch name := e.Row.Name; {
		case len(e.Args) != 2:
		case (name == "where" || name == "select") && w.cannotFail(Lambda{e.Each, e.Args[1]}, true),
			name == "-" && e.Of.Kind == value.KindList && types.Bare(e.Args[1]).Type().Kind == value.KindAgent:
			return e.Args[0]
		}
	}
	return nil
}

// cannotFail reports whether the operand of an iterator only compares and adds what is stored. If
// checks, it may still find an item out of reach, which stops the run whichever item that is.
func (w *walker) cannotFail(l Lambda, checks bool) bool {
	return !types.Contains(l.Body, func(e types.Expr) bool {
		if !checks && w.Checked[e] != nil {
			return true
		}
		switch e := e.(type) {
		case *types.Literal, *types.Variable, *types.Self, *types.Myself, *types.World, *types.Choice:
			return false
		case *types.Attribute:
			item, _ := types.Bare(e.Owner).(*types.Variable)
			there := item != nil && item.Local == l.Each || types.HasForm[*types.Self](e.Owner) || types.HasForm[*types.World](e.Owner)
			return !there || IsInbox(e) || e.Attr.Name == "neighbors" || slices.ContainsFunc(w.species, func(s *Species) bool { return function(s, e.Attr.Name) != nil })
		case *types.Convert:
			return e.Explicit || looksUp(e) || e.Of.IsNumber() && !e.Value.Type().IsNumber()
		case *types.Apply:
			return !infallible[e.Row.Name] || mayDraw(e)
		}
		return true
	})
}
