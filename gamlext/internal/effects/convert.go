package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// GAML converts in silence, and a conversion may read an agent or look one up.

func (w *walker) cast(f frame, e *types.Convert) outcome {
	v := w.expr(f, e.Value)
	if looksUp(e) {
		f.needStream()
	}
	switch t := e.Of; {
	case t == value.Int && w.ofType(v.typ) != nil && e.Explicit:
		w.touch(f, f.place(e), e.Value, v, "index")
		w.index(f, e, v)
		return plain(t)
	case t == value.AnyAgent && v.typ.IsNumber():
		w.refuse(f, f.place(e), localIdentity, "%s", excerpt(f.place(e)))
	case t == value.Geometry && IsContainer(v.typ):
		w.locate(f, e.Value, v)
		return plain(t)
	case t.Kind == value.KindFile && t.Name != "image_file" && v.typ.Kind != value.KindFile && e.Explicit:
		w.refuse(f, f.place(e), notUnderstood, "the operator %s", t.Name)
	case t.Kind == value.KindSpecies && v.typ.Kind != value.KindSpecies:
		return w.speciesOf(f, e, v)
	}
	return w.convert(f, e.Value, v, e.Of)
}

// speciesOf returns the populations of the agents in v.
func (w *walker) speciesOf(f frame, e types.Expr, v outcome) outcome {
	if v.typ.Kind != value.KindAgent || len(v.kinds) == 0 || v.isWorld() || !v.everywhere() {
		w.refuse(f, f.place(e), notUnderstood, "the operator species")
	}
	for _, s := range v.kinds {
		s.Shared = s.Shared || f.mode != InInit
	}
	v.far, v.anywhere = true, true
	return w.join(e.Type(), v)
}

// convert returns v, the value of e, as another type.
func (w *walker) convert(f frame, e types.Expr, v outcome, t *value.Type) outcome {
	if v.typ.Same(t) {
		return w.as(t, v)
	}
	e = types.Bare(e)
	if w.clock(f, e, t); IsContainer(t) {
		w.screen(f, e, v, t)
	}
	from, to := v.typ, t
	for IsContainer(from) && IsContainer(to) {
		if from = from.Items(); v.typ.Kind == value.KindMap && to.Items().Kind == value.KindPair {
			return w.as(t, v)
		}
		to = to.Items()
	}
	switch s := w.ofType(to); {
	case s != nil && (from.IsNumber() || from == value.Point):
		found := w.item(t, w.population(f, f.place(e), s))
		found.anywhere = found.anywhere && !s.IsGrid()
		return found
	case s != nil:
		if v.typ.Kind == value.KindUnknown && !isNil(e) && f.mode != InInit && !s.everywhere() {
			w.NoIndex[e] = true
		}
	case len(v.kinds) == 0 || isScalar(from):
	case to == value.Point:
		w.locate(f, e, v)
	case shows(t):
		w.identify(f, e, v)
	}
	return opened(e, w.as(t, v))
}

// shows reports whether an agent that becomes a value of a type shows its index or its name.
func shows(t *value.Type) bool { return isScalar(t) && t != value.Bool && t != value.Point }

// screen refuses a cast to a type, or to a container of it, in which an agent of v shows its
// index. What has no declared type is tested as the model runs.
func (w *walker) screen(f frame, e types.Expr, v outcome, to *value.Type) {
	if f.printing || f.mode == InInit || v.everywhere() {
		return
	}
	switch e, leaf := types.Bare(e), shown(v.typ, to); {
	case leaf == nil:
	case leaf.Kind != value.KindUnknown:
		w.refuse(f, f.place(e), localIdentity, "%s becomes a number or a text", excerpt(f.place(e)))
	case e.Syntax() != nil && len(w.as(to, v).kinds) == 0:
		w.NoAgent[e] = true
	}
}

func isKeyed(t *value.Type) bool { return t.Kind == value.KindMap || t.Kind == value.KindPair }

// shown returns the part of a type that may be an agent, and that a cast makes a number or a text.
// It returns nil if there is none.
func shown(from, to *value.Type) *value.Type {
	switch {
	case isScalar(from) || !IsContainer(to) && !shows(to):
		return nil
	case isKeyed(from) && isKeyed(to):
		return surer(shown(from.Keys(), to.Keys()), shown(from.Items(), to.Items()))
	case isKeyed(from) && !IsContainer(to):
		return surer(shown(from.Keys(), to), shown(from.Items(), to))
	case isKeyed(from) && to.Items().Kind == value.KindPair:
		return shown(from, to.Items())
	case from.Kind == value.KindPair:
		return surer(shown(from.Keys(), to.Items()), shown(from.Items(), to.Items()))
	case IsContainer(from) && (isKeyed(to) || !IsContainer(to)):
		return shown(from.Items(), to)
	case IsContainer(from):
		return shown(from.Items(), to.Items())
	case isKeyed(to):
		return surer(shown(from, to.Keys()), shown(from, to.Items()))
	case IsContainer(to):
		return shown(from, to.Items())
	}
	return from
}

// surer prefers a declared type.
func surer(a, b *value.Type) *value.Type {
	if a == nil || b != nil && a.Kind == value.KindUnknown {
		return b
	}
	return a
}

func isNil(e types.Expr) bool {
	literal, ok := e.(*types.Literal)
	return ok && literal.Value == nil
}

// index allows the index that init gave an agent, which it keeps as its id.
func (w *walker) index(f frame, e types.Expr, owner outcome) {
	switch {
	case f.mode == InInit || f.printing || owner.everywhere():
	case slices.ContainsFunc(owner.kinds, func(s *Species) bool { return s.Born }):
		w.refuse(f, f.place(e), localIdentity, "%s", excerpt(f.place(e)))
	default:
		w.Indexed[e] = true
	}
}

// identify refuses to turn an agent into a number or a text, which shows its index. A
// value of no declared type is tested as the model runs.
func (w *walker) identify(f frame, e types.Expr, v outcome) {
	switch e = types.Bare(e); {
	case f.printing || f.mode == InInit || v.everywhere():
	case e.Type().Kind == value.KindUnknown:
		w.NoAgent[e] = true
	default:
		w.refuse(f, f.place(e), localIdentity, "%s becomes a number or a text", excerpt(f.place(e)))
	}
}
