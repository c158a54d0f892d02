package effects

import (
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/builtin"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// apply walks an operator, a field, a unit or a subscript. What it does is read from its row.
func (w *walker) apply(f frame, e *types.Apply) outcome {
	if e.Row.Name == "and" && w.never(e.Args[0]) {
		return plain(e.Of)
	}
	for _, special := range []func(frame, *types.Apply) (outcome, bool){w.aggregate, w.query, w.period, w.bySpecies} {
		if v, ok := special(f, e); ok {
			return v
		}
	}
	if mayDraw(e) {
		f.needStream()
	}
	if e.Row.Has(builtin.Draws | builtin.Spares) {
		w.draw(f, f.place(e))
		w.Spares = w.Spares || e.Row.Has(builtin.Spares) && f.mode == InAgent
	}
	if e.Row.Has(builtin.Iterates) && len(e.Args) == 2 {
		v := w.iterate(f, e)
		w.vet(f, e)
		return v
	}
	args := w.exprs(f, e.Args)
	if !w.vet(f, e) || e.Row.Has(builtin.Searches) && !w.search(f, e, args) {
		return w.unknown(e.Of, args...)
	}
	w.casts(f, e, args)
	// Only an agent that can die must be in reach to be asked whether it has.
	looks := e.Row.Has(builtin.Locates|builtin.Searches) ||
		e.Row.Name == "dead" && slices.ContainsFunc(args[0].kinds, func(s *Species) bool { return s.Dies })
	for i, arg := range args {
		if len(arg.kinds) > 0 && e.Row.Has(builtin.Identifies) {
			w.spread(f, e.Args[i], arg, w.identify)
		}
		if len(arg.kinds) > 0 && looks {
			w.spread(f, e.Args[i], arg, w.locate)
		}
	}
	v := w.result(f, e, args, looks)
	if f.mode == InAgent && f.self.role != fresh && v.anywhere && e.Row.Has(builtin.Draws) && e.Of.Kind == value.KindAgent {
		f.turn.picks = union(f.turn.picks, v.kinds)
	}
	return v
}

// casts walks the casts that an operator makes of its operands.
func (w *walker) casts(f frame, e *types.Apply, args []outcome) {
	switch name := e.Row.Name; {
	case name == "date":
		w.clock(f, e.Args[0], value.DateType)
	case name == "point":
		w.coordinates(f, e.Args, args)
	case (name == "[]" || name == "at") && args[0].typ.Kind != value.KindMap:
		w.coordinates(f, e.Args[1:], args[1:])
	case name == "+" && e.Row.Params[0].Kind == value.KindContainer && e.Row.Params[1].Kind == value.KindUnknown:
		w.screen(f, e.Args[1], args[1], e.Of.Items())
	}
}

// coordinates walks the casts to numbers of the parts of a point or of an index.
func (w *walker) coordinates(f frame, parts []types.Expr, values []outcome) {
	for i, part := range parts {
		w.screen(f, part, values[i], value.Float)
	}
}

// vet refuses an overload for what it depends on, and reports whether it is understood.
func (w *walker) vet(f frame, e *types.Apply) bool {
	row, at := e.Row, f.place(e)
	unit := strings.HasPrefix(row.Name, "#")
	switch {
	case row.Has(builtin.Outside) && unit:
		w.unrepeatable(f, at)
	case row.Has(builtin.Outside):
		w.report(at, unrepeatable, row.Name)
	case row.Has(builtin.Lingers) && !f.printing:
		w.refuse(f, at, notUnderstood, "%s, which may be that of another agent; only write it", row.Name)
	case row.Has(builtin.Timed) && unit: // GAMA's clock stands still on an LP
		w.refuse(f, at, notUnderstood, "%s, whose length depends on the date; use #day", row.Name)
	case row.Has(builtin.Reads) && (e.Of.Name == "image_file" || strings.HasPrefix(row.Name, ".")):
	case row.Has(builtin.Unvetted | builtin.Serial | builtin.Timed | builtin.Reads): // the model may be saving that file
		w.refuse(f, at, notUnderstood, "the operator %s", row.Name)
		return false
	}
	return true
}

// spread applies a rule to an operand, or to each of several that GAMA takes as one list.
func (w *walker) spread(f frame, e types.Expr, v outcome, rule func(frame, types.Expr, outcome)) {
	list, ok := types.Bare(e).(*types.Compound)
	if !ok || list.Syntax() != nil {
		rule(f, e, v)
		return
	}
	for _, item := range list.Items {
		if !isScalar(item.Type()) {
			rule(f, item, v)
		}
	}
}

// result returns what an overload gives. It may hold any of the agents in the operands.
func (w *walker) result(f frame, e *types.Apply, args []outcome, looks bool) outcome {
	switch name := e.Row.Name; {
	case len(args) == 0:
		return plain(e.Of)
	case name == ".contents":
		return opened(e.Args[0], plain(e.Of))
	case e.Of.Kind == value.KindSpecies && args[0].typ.Kind != value.KindSpecies:
		return w.speciesOf(f, e, args[0])
	case looks && mentions(e.Of, value.Geometry) && !e.Row.Has(builtin.Searches) && e.Row.Params[0].Name != "graph":
		return plain(e.Of) // new shapes
	case looks:
		v := w.as(e.Of, w.join(value.Unknown, args...))
		v.far, v.anywhere = len(v.kinds) > 0, false
		return v
	case name == "[]" || name == "at" || name == "@" || name == "grid_at":
		return w.subscript(f, e, args[0])
	case (name == "-" || name == "inter") && IsContainer(args[0].typ):
		return w.join(e.Of, args[0])
	case len(args) == 1 && IsContainer(args[0].typ) && e.Of.Same(args[0].typ.Items()):
		return w.item(e.Of, args[0])
	}
	return w.join(e.Of, args...)
}

func (w *walker) subscript(f frame, e *types.Apply, v outcome) outcome {
	switch {
	case len(v.kinds) > 0 && types.Bare(e.Args[0]).Type().Kind == value.KindAgent:
		w.refuse(f, f.place(e), notUnderstood, "an attribute named by a text, in %s", excerpt(f.place(e)))
	case IsContainer(e.Of) && e.Of.Same(v.typ): // a slice
		return w.join(e.Of, v)
	}
	// A cell picked by its coordinates is no longer just any cell.
	v.anywhere = v.anywhere && len(v.kinds) > 0 && !v.kinds[0].IsGrid()
	return w.item(e.Of, v)
}

// marker stands for an operand's type, to see whether that comes out in the result.
var marker = &value.Type{Kind: value.KindOther, Name: "marker"}

// iterate walks an operator that runs its second operand for each item of its first.
func (w *walker) iterate(f frame, e *types.Apply) outcome {
	source := w.expr(f, e.Args[0])
	each := w.item(source.typ.Items(), source)
	if e.Each != nil {
		each = w.item(e.Each.Type, source)
	}
	body := w.lambda(f, Lambda{e.Each, e.Args[1]}, each)

	givesItems := mentions(e.Row.Result([]*value.Type{value.ListOf(marker), e.Args[1].Type()}), marker)
	givesBody := !givesItems || mentions(e.Row.Result([]*value.Type{e.Args[0].Type(), marker}), marker)
	if e.Row.Has(builtin.Identifies) || !givesBody && body.typ != value.Bool {
		w.identify(f, e.Args[1], body)
	}
	// What passed a test may be near. Whether it is gets checked when it is used.
	each.anywhere = each.anywhere && givesBody
	switch {
	case !givesItems:
		return w.join(e.Of, body)
	case givesBody:
		return w.join(e.Of, body, each)
	case e.Of.Same(each.typ):
		return each
	}
	return w.join(e.Of, each)
}

// IsPeriod reports whether e is every(n), which follows the clock of the turn.
func IsPeriod(e *types.Apply) bool {
	return (e.Row.Name == "every" || e.Row.Name == "every_cycle") && len(e.Args) == 1
}

func (w *walker) period(f frame, e *types.Apply) (outcome, bool) {
	if !IsPeriod(e) {
		return outcome{}, false
	}
	if w.expr(f, e.Args[0]); !types.Bare(e.Args[0]).Type().IsNumber() {
		w.refuse(f, f.place(e), notUnderstood, "the period in %s", excerpt(f.place(e)))
	}
	return plain(e.Of), true
}

// bySpecies walks the operators that name a species without reading its agents.
func (w *walker) bySpecies(f frame, e *types.Apply) (outcome, bool) {
	switch name := e.Row.Name; {
	case len(e.Args) != 2:
	case (name == "of_species" || name == "of_generic_species") && populationOf(e.Args[1]) != nil:
		v := w.join(value.ListOf(populationOf(e.Args[1]).Type), w.expr(f, e.Args[0]))
		v.typ = e.Of
		return v, true
	case (name == "=" || name == "!=") && (agentOf(e.Args[0]) != nil || agentOf(e.Args[1]) != nil):
		for _, side := range e.Args {
			if agent := agentOf(side); agent != nil {
				w.expr(f, agent)
			} else if populationOf(side) == nil {
				w.expr(f, side)
			}
		}
		return plain(e.Of), true
	}
	return outcome{}, false
}

// populationOf returns the species that e names, or nil.
func populationOf(e types.Expr) *types.Species {
	if p, ok := types.Bare(e).(*types.Population); ok {
		return p.Species
	}
	return nil
}

// agentOf returns the x of species(x), or nil.
func agentOf(e types.Expr) types.Expr {
	if a := applied(e, "species", "species_of"); a != nil && len(a.Args) == 1 {
		return a.Args[0]
	}
	if c, ok := types.Bare(e).(*types.Convert); ok && c.Of.Kind == value.KindSpecies {
		return c.Value
	}
	return nil
}
