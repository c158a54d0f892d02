package stage

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

func (w *walker) operator(f frame, e *syntax.Expr) value {
	if uniformDraws[e.Op] || otherDraws[e.Op] {
		w.draw(f, e.Span)
		w.gaussian = w.gaussian || otherDraws[e.Op] && f.mode == inAgent
	}
	if iterators[e.Op] && len(e.Args) == 2 {
		return w.iterate(f, e)
	}
	if e.Op == "list_with" && len(e.Args) == 2 {
		w.expr(f, e.Args[0])
		item := w.lambda(f, e.Args[1], plain(intType))
		return w.join(listOf(item.typ), item)
	}
	args := w.exprs(f, e.Args)
	if v, ok := w.structural(f, e, args); ok {
		return v
	}
	t := functionType(e.Op, args)
	switch {
	case outside[e.Op]:
		w.report(e.Span, unrepeatable, e.Op)
	case t == nil && f.mode != inInit:
		w.refuse(f, e.Span, notUnderstood, "the operator %s", e.Op)
	}
	if t == nil {
		t = unknownType
	}
	for i, arg := range args {
		if t.Name == "string" || reductions[e.Op] {
			w.identify(f, e.Args[i], arg)
		} else if len(arg.kinds) > 0 {
			w.locate(f, e.Args[i], arg)
		}
	}
	if t.Name == "geometry" || element(t).Name == "geometry" {
		return plain(t)
	}
	v := w.join(t, args...)
	v.far, v.anywhere = len(v.kinds) > 0, false
	return v
}

// structural gives the result of an operator that never looks into an agent.
func (w *walker) structural(f frame, e *syntax.Expr, args []value) (value, bool) {
	if len(args) == 0 {
		return value{}, false
	}
	first, last := args[0], args[len(args)-1]
	switch op := e.Op; {
	case tests[op]:
		return plain(boolType), true
	case measures[op] && (op == "length" || first.typ.Name == "list" || first.typ.Name == "string"):
		return plain(intType), true
	case op == "dead":
		if slices.ContainsFunc(first.kinds, func(s *model.Species) bool { return w.has(dies, s, "") }) {
			w.locate(f, e.Args[0], first)
		}
		return plain(boolType), true
	case picks[op] && len(args) == 1:
		return w.item(first), true
	case rearrange[op]:
		return w.join(first.typ, first), true
	case takes[op]:
		return w.join(listOf(element(last.typ)), last), true
	case op == "::" || op == "pair":
		return w.join(model.Named("pair", first.typ, last.typ), args...), true
	case op == "create_map":
		return w.join(model.Named("map", element(first.typ), element(last.typ)), args...), true
	case op == "as_matrix":
		return w.join(model.Named("matrix", element(first.typ)), first), true
	case op == "row_at" || op == "column_at":
		return w.join(listOf(element(first.typ)), first), true
	case op == "rows_list" || op == "columns_list":
		return w.join(listOf(listOf(element(first.typ))), first), true
	case len(args) == 2 && isContainer(first.typ) && (op == "-" || op == "inter"):
		return w.join(first.typ, first), true
	case len(args) == 2 && isContainer(first.typ) && (op == "+" || op == "union"):
		if first.typ.Name != "list" {
			return w.join(first.typ, args...), true
		}
		added := last.typ
		if isContainer(added) {
			added = element(added)
		}
		return w.join(listOf(common(element(first.typ), added)), args...), true
	}
	return value{}, false
}

// functionType returns the type that a function gives, or nil if it is not known to be one.
func functionType(op string, args []value) *syntax.Type {
	if len(args) == 0 {
		return nil
	}
	first, mixed := args[0].typ, args[0].typ
	for _, arg := range args {
		mixed = common(mixed, arg.typ)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(args, func(v value) bool { return v.typ.Name == name })
	}
	switch {
	case reductions[op]:
		if len(args) == 1 {
			mixed = element(first)
		}
		if op == "mean" && isNumber(mixed) {
			return floatType
		}
		return mixed
	case op == "+" && first.Name == "string":
		return stringType
	case op == "-" && first.Name == "date" && mixed.Name == "date":
		return floatType
	case op == "round" && isNumber(first):
		return intType
	case op == "between" && isNumber(first):
		return boolType
	case (op == "range" || op == "to") && mixed.Name == "int":
		return listOf(intType)
	case op == "/" && !isNumber(first) && first != unknownType, op == "round":
		return first
	case op == "+" || op == "-" || op == "union" || op == "inter" || numeric[op]:
		switch {
		case len(args[0].kinds) > 0 || first.Name == "geometry" || op == "union":
			return geometryType
		case isNumber(mixed):
			return mixed
		case has("point"):
			return pointType
		case isNumber(first):
			return unknownType
		}
		return first
	}
	return functions[op]
}

func (w *walker) iterate(f frame, e *syntax.Expr) value {
	source := w.expr(f, e.Args[0])
	each := w.item(source)
	result := w.lambda(f, e.Args[1], each)
	w.span(f, e, each)
	// What passed a test may be near. Whether it is gets checked when it is used.
	narrowed := each
	narrowed.anywhere = false
	switch e.Op {
	case "where", "select":
		return w.join(listOf(each.typ), narrowed)
	case "first_with", "last_with":
		return narrowed
	case "with_max_of", "with_min_of":
		w.identify(f, e.Args[1], result)
		return narrowed
	case "sort", "sort_by":
		w.identify(f, e.Args[1], result)
		return w.join(listOf(each.typ), narrowed)
	case "collect":
		return w.join(listOf(result.typ), result)
	case "accumulate":
		if isContainer(result.typ) {
			result = w.item(result)
		}
		return w.join(listOf(result.typ), result)
	case "count":
		return plain(intType)
	case "sum_of", "min_of", "max_of", "product_of", "mean_of", "variance_of":
		w.identify(f, e.Args[1], result)
		if isNumber(result.typ) && (e.Op == "mean_of" || e.Op == "variance_of") {
			return plain(floatType)
		}
		return plain(result.typ)
	case "as_map":
		return w.join(model.Named("map", result.typ.Params...), result)
	case "group_by":
		return w.join(model.Named("map", result.typ, listOf(each.typ)), result, each)
	case "index_by":
		return w.join(model.Named("map", result.typ, each.typ), result, each)
	case "frequency_of":
		return w.join(model.Named("map", result.typ, intType), result)
	}
	return plain(boolType)
}
