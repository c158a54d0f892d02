package stage

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

func (w *walker) expr(f frame, e *syntax.Expr) value {
	if e == nil {
		return plain(unknownType)
	}
	switch e.Kind {
	case syntax.Name:
		return w.name(f, e)
	case syntax.Int:
		return plain(intType)
	case syntax.Float:
		return plain(floatType)
	case syntax.String:
		if !utf8.ValidString(e.Text()) {
			w.report(e.Span, legacyText, "a text in quotes")
		}
		if !f.printing && f.self.isWorld() && (strings.HasPrefix(e.Op, "http://") || strings.HasPrefix(e.Op, "https://")) {
			w.report(e.Span, downloads, excerpt(e.Span))
		}
		return plain(stringType)
	case syntax.Unit:
		return w.unit(f, e)
	case syntax.Ternary:
		w.expr(f, e.Args[0])
		return w.either(w.expr(f, e.Args[1]), w.expr(f, e.Args[2]))
	case syntax.Index:
		return w.subscript(f, e, e.Args[0], e.Args[1:])
	case syntax.Dot:
		return w.member(f, e)
	case syntax.Cast:
		if len(e.Args) == 0 {
			return plain(unknownType)
		}
		return w.cast(f, e, e.Args[0], e.Type)
	case syntax.Point:
		w.exprs(f, e.Args)
		return plain(pointType)
	case syntax.Paren, syntax.List:
		if e.Kind == syntax.Paren && len(e.Args) == 1 {
			return w.expr(f, e.Args[0])
		}
		return w.list(f, e)
	default:
		return w.operation(f, e)
	}
}

func (w *walker) exprs(f frame, es []*syntax.Expr) []value {
	values := make([]value, len(es))
	for i, e := range es {
		values[i] = w.expr(f, e)
	}
	return values
}

func (w *walker) list(f frame, e *syntax.Expr) value {
	items, item := w.exprs(f, e.Args), nilType
	for _, v := range items {
		item = common(item, v.typ)
	}
	if item.Name == "pair" {
		return w.join(model.Named("map", item.Params...), items...)
	}
	return w.join(listOf(item), items...)
}

// lambda walks the right side of an operator such as where, with each bound.
func (w *walker) lambda(f frame, e *syntax.Expr, each value) value {
	f.each, f.repeated = each, true
	if e.Kind == syntax.Paren && len(e.Args) == 1 && e.Labels[0] != "" {
		l := &local{name: e.Labels[0], typ: each.typ, holder: e, anywhere: each.anywhere}
		w.keep(f, e, each.typ, e, each)
		f.scope = f.scope.with(l)
	}
	return w.expr(f, e)
}

var (
	unrepeatableUnits = strings.Fields(`now user_location user_location_in_display display_width display_height
		camera_location camera_target camera_orientation zoom fullscreen hidpi pixel pixels px`)
	// calendarUnits depend on GAMA's clock, which stands still on an LP.
	calendarUnits = strings.Fields("month months year years y")
)

func (w *walker) unit(f frame, e *syntax.Expr) value {
	operands := w.exprs(f, e.Args)
	switch {
	case slices.Contains(unrepeatableUnits, e.Op):
		w.unrepeatable(f, e)
	case slices.Contains(calendarUnits, e.Op):
		w.refuse(f, e.Span, notUnderstood, "#%s, whose length depends on the date; use #day", e.Op)
	case e.Op == "cycle" || e.Op == "cycles":
		return plain(append(operands, plain(intType))[0].typ)
	case e.Op == "max_int" || e.Op == "min_int":
		return plain(intType)
	case len(operands) > 0 || slices.Contains(strings.Fields("pi e infinity nan max_float min_float m km cm s mn h day"), e.Op):
		return plain(floatType)
	}
	return plain(unknownType)
}

func (w *walker) subscript(f frame, e, container *syntax.Expr, indices []*syntax.Expr) value {
	v := w.expr(f, container)
	keys := w.exprs(f, indices)
	switch {
	case len(v.kinds) > 0 && (w.Find(v.typ.Name) != nil || v.typ.Name == "agent" || v.isWorld()):
		w.refuse(f, e.Span, notUnderstood, "an attribute named by a text, in %s", excerpt(e.Span))
	case len(keys) == 1 && (keys[0].typ.Name == "pair" && v.typ.Name != "map" || keys[0].typ.Name == "list" && v.typ.Name == "list"):
		return w.join(v.typ, v)
	}
	// A cell picked by its coordinates is no longer just any cell.
	v.anywhere = v.anywhere && len(v.kinds) > 0 && !v.kinds[0].IsGrid()
	return w.item(v)
}

// fields has the types of what follows a dot, where that is not an attribute.
var fields = byType(map[string]string{
	"float":          "x y z area perimeter width height depth volume distance weight",
	"int":            "red green blue alpha columns rows year month day hour minute second day_of_week day_of_year week_of_year days_in_month",
	"point":          "location centroid dimension",
	"geometry":       "shape envelope contour",
	"bool":           "multiple exists leap",
	"string":         "name path extension",
	"rgb":            "darker brighter",
	"list<point>":    "points",
	"list<geometry>": "geometries holes segments",
})

func (w *walker) member(f frame, e *syntax.Expr) value {
	of, member := splitMember(e)
	switch {
	case of.IsName("super"):
		return w.callInherited(f, member.Op, arguments(member))
	case of.IsName("gama"):
		w.unrepeatable(f, e)
		return plain(unknownType)
	case of.IsName("experiment"):
		w.report(e.Span, notUnderstood, "the experiment, which an LP does not run: "+excerpt(e.Span))
		return plain(unknownType)
	case member.Op == "population" && w.Find(of.Bare().Op) != nil:
		return w.expr(f, of)
	}
	owner := w.expr(f, of)
	isAgent := len(owner.kinds) > 0 && !isContainer(owner.typ) && owner.typ.Name != "path"
	if member.Kind == syntax.Call {
		w.touch(f, e, of, owner, "")
		result, found := w.call(f, owner, member.Op, arguments(member))
		if !found {
			w.refuse(f, e.Span, notUnderstood, "the action %s", member.Op)
		}
		return result
	}
	if attr := owner.attr(member.Op); attr != nil && isAgent {
		return w.read(f, e, of, owner, attr)
	}
	if t := fields[member.Op]; t != nil && !isAgent {
		return plain(t)
	}
	params := append(slices.Clone(owner.typ.Params), unknownType, unknownType)
	t := map[string]*syntax.Type{
		"key": params[0], "value": params[1], "keys": listOf(params[0]), "values": listOf(element(owner.typ)),
		"pairs": listOf(model.Named("pair", params[:2]...)), "contents": unknownType,
		"edges": listOf(unknownType), "vertices": listOf(unknownType), "source": unknownType, "target": unknownType,
	}[member.Op]
	if t == nil || isAgent {
		w.refuse(f, e.Span, notUnderstood, "the attribute %s", member.Op)
		t = unknownType
	}
	return w.join(t, owner)
}

var castTypes = strings.Fields("int float bool string point rgb date geometry list map matrix pair agent unknown container field topology path")

func (w *walker) isType(name string) bool {
	return slices.Contains(castTypes, name) || w.Find(name) != nil
}

func (w *walker) cast(f frame, e, operand *syntax.Expr, t *syntax.Type) value {
	v := w.expr(f, operand)
	switch {
	case t.Name == "int" && w.Find(v.typ.Name) != nil:
		w.touch(f, e, operand, v, "index")
		w.index(f, e, operand, v)
		return plain(intType)
	case t.Name == "agent" && isNumber(v.typ):
		w.refuse(f, e.Span, localIdentity, "%s", excerpt(e.Span))
	case t.Name == "geometry" && isContainer(v.typ):
		w.locate(f, operand, v)
		return plain(t)
	case len(t.Params) == 0 && t.Name == v.typ.Name:
		t = v.typ
	case len(t.Params) == 0 && (t.Name == "list" || t.Name == "matrix") && isContainer(v.typ):
		t = model.Named(t.Name, element(v.typ))
	}
	return w.convert(f, operand, v, t)
}

// operation walks a sign, a word or a call.
func (w *walker) operation(f frame, e *syntax.Expr) value {
	isCall := e.Kind == syntax.Call
	switch {
	case e.Op == "of" && !isCall:
		return w.member(f, e)
	case e.Op == "my" && isCall && len(e.Args) == 1:
		return w.my(f, e)
	case (e.Op == "at" || e.Op == "grid_at") && len(e.Args) == 2:
		return w.subscript(f, e, e.Args[0], e.Args[1:])
	case (e.Op == "is" || e.Op == "is_skill") && len(e.Args) == 2:
		w.expr(f, e.Args[0])
		return plain(boolType)
	case isCall && e.Type != nil && len(e.Args) == 1:
		return w.cast(f, e, e.Args[0], e.Type)
	case isCall && len(e.Args) == 1 && w.isType(e.Op):
		return w.cast(f, e, e.Args[0], model.Named(e.Op))
	case e.Op == "and" && w.never(f, e.Args[0]):
		return plain(boolType)
	}
	if isCall {
		if v, found := w.call(f, f.self, e.Op, arguments(e)); found {
			return v
		}
	}
	for _, special := range []func(frame, *syntax.Expr) (value, bool){w.aggregate, w.query, w.period, w.bySpecies} {
		if v, ok := special(f, e); ok {
			return v
		}
	}
	return w.operator(f, e)
}

// my means self, but myself within an ask, and the library runs every step within one.
func (w *walker) my(f frame, e *syntax.Expr) value {
	if f.myself.typ != nil {
		w.refuse(f, e.Span, notUnderstood, "%s within an ask or a create; write myself.%s", excerpt(e.Span), e.Args[0].Text())
	} else {
		w.wrap(e.Span, replacement, func(string) string { return "(" + w.text(e.Args[0].Span) + ")" })
	}
	return w.expr(f, e.Args[0])
}

// period walks every(n), which must follow the turn's clock.
func (w *walker) period(f frame, e *syntax.Expr) (value, bool) {
	if e.Op != "every" && e.Op != "every_cycle" || len(e.Args) != 1 {
		return value{}, false
	}
	t := w.expr(f, e.Args[0]).typ
	if !isNumber(t) {
		w.refuse(f, e.Span, notUnderstood, "the period in %s", excerpt(e.Span))
	}
	w.wrap(e.Span, replacement, func(string) string {
		period := "(" + w.text(e.Args[0].Span) + ")"
		switch n, known := w.constant(f, withoutCycles(e.Args[0])); {
		case t.Name == "float":
			return "world.gp_every_seconds" + period
		case known && n > 0:
			return "(gp_cycle mod int" + period + " = 0)"
		}
		return "world.gp_every" + period
	})
	return plain(boolType), true
}

func withoutCycles(e *syntax.Expr) *syntax.Expr {
	if e = e.Bare(); e.Kind == syntax.Unit && strings.HasPrefix(e.Op, "cycle") && len(e.Args) == 1 {
		return e.Args[0]
	}
	return e
}

// bySpecies walks the operators that name a species without reading its agents.
func (w *walker) bySpecies(f frame, e *syntax.Expr) (value, bool) {
	isSpecies := func(e *syntax.Expr) bool {
		e = e.Bare()
		return e.Kind == syntax.Call && (e.Op == "species" || e.Op == "species_of") && len(e.Args) == 1
	}
	switch {
	case (e.Op == "of_species" || e.Op == "of_generic_species") && len(e.Args) == 2 && w.Find(e.Args[1].Bare().Op) != nil:
		return w.join(listOf(model.Named(e.Args[1].Bare().Op)), w.expr(f, e.Args[0])), true
	case (e.Op == "=" || e.Op == "!=") && len(e.Args) == 2 && (isSpecies(e.Args[0]) || isSpecies(e.Args[1])):
		for _, side := range e.Args {
			if isSpecies(side) {
				w.expr(f, side.Bare().Args[0])
			}
		}
		return plain(boolType), true
	}
	return value{}, false
}
