package stage

import (
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// A value is what the walker knows of the result of an expression.
type value struct {
	typ *syntax.Type
	// kinds are the species of the agents that it is or contains.
	kinds []*model.Species
	role  role
	// far says that those agents may be out of the acting agent's reach, and
	// anywhere that nothing has narrowed them down from a whole population.
	far, anywhere bool
	// aliases are the holders with which it may share a container.
	aliases []holder
}

// A role says which agent a value is.
type role uint8

const (
	other role = iota
	actor      // the one whose step this is
	fresh      // one that is being created
)

var (
	unknownType  = model.Named("unknown")
	intType      = model.Named("int")
	floatType    = model.Named("float")
	boolType     = model.Named("bool")
	stringType   = model.Named("string")
	pointType    = model.Named("point")
	geometryType = model.Named("geometry")
)

func plain(t *syntax.Type) value { return value{typ: t} }

func agents(s *model.Species, r role) value {
	return value{typ: model.Named(s.Name), kinds: []*model.Species{s}, role: r}
}

func (v value) isWorld() bool { return len(v.kinds) == 1 && v.kinds[0].IsWorld() }

// attr finds an attribute in any of the value's species.
func (v value) attr(name string) *model.Attr {
	for _, kind := range v.kinds {
		if attr := kind.Attr(name); attr != nil {
			return attr
		}
	}
	return nil
}

func listOf(t *syntax.Type) *syntax.Type { return model.Named("list", t) }

// element returns the type of what a container has.
func element(t *syntax.Type) *syntax.Type {
	switch {
	case len(t.Params) > 0:
		return t.Params[len(t.Params)-1]
	case t.Name == "string":
		return stringType
	case t.Name == "point" || t.Name == "field":
		return floatType
	}
	return unknownType
}

func isNumber(t *syntax.Type) bool { return t.Name == "int" || t.Name == "float" }

func isContainer(t *syntax.Type) bool {
	return slices.Contains([]string{"list", "map", "matrix", "container", "pair", "species", "graph"}, t.Name)
}

var scalarTypes = strings.Fields("int float bool string point rgb date font field image")

func isScalar(t *syntax.Type) bool {
	return slices.Contains(scalarTypes, t.Name) || strings.HasSuffix(t.Name, "file")
}

// as gives v another type, and keeps what that type can still hold.
func (w *walker) as(t *syntax.Type, v value) value {
	v.typ = t
	var kinds []*model.Species
	var visit func(t *syntax.Type)
	visit = func(t *syntax.Type) {
		switch s := w.Find(t.Name); {
		case s != nil:
			known := slices.DeleteFunc(slices.Clone(v.kinds), func(k *model.Species) bool { return !slices.Contains(s.Family, k) })
			if v.role == other || len(known) == 0 {
				known = s.Family
			}
			kinds = union(kinds, known)
		case len(t.Params) == 0 && !isScalar(t), t.Name == "map" && len(t.Params) == 1:
			kinds = union(kinds, v.kinds)
		}
		for _, param := range t.Params {
			visit(param)
		}
	}
	visit(t)
	if v.kinds = kinds; len(kinds) == 0 {
		v.far, v.anywhere = false, false
	}
	if isScalar(t) && t.Name != "field" || w.Find(t.Name) != nil {
		v.aliases = nil
	}
	return v
}

// join returns a new value of a type, made from the given ones.
func (w *walker) join(t *syntax.Type, parts ...value) value {
	var v value
	for _, part := range parts {
		v.kinds = union(v.kinds, part.kinds)
		v.far, v.anywhere = v.far || part.far, v.anywhere || part.anywhere
	}
	return w.as(t, v)
}

// either returns a value that is one of two.
func (w *walker) either(a, b value) value {
	v := w.join(common(a.typ, b.typ), a, b)
	v.aliases = union(a.aliases, b.aliases)
	return v
}

// item returns an element of a container. It may be a container itself.
func (w *walker) item(v value) value {
	v.role = other
	return w.as(element(v.typ), v)
}

// nilType is the type of nil, and of the elements of [].
var nilType = model.Named("unknown")

func common(a, b *syntax.Type) *syntax.Type {
	switch {
	case a == nilType:
		return b
	case b == nilType || a.String() == b.String():
		return a
	case isNumber(a) && isNumber(b):
		return floatType
	case a.Name == "list" && b.Name == "list":
		return listOf(common(element(a), element(b)))
	}
	return unknownType
}

// load returns what a holder of a type may have.
func (w *walker) load(h holder, t *syntax.Type) value {
	_, stored := h.(store)
	v := value{far: stored || w.far[h], aliases: []holder{h}}
	for _, s := range w.Species {
		if w.set[fact{kind: holdsKind, species: s, holder: h}] {
			v.kinds = append(v.kinds, s)
		}
	}
	return w.as(t, v)
}

// keep records that the value of e goes into a holder of a type. GAML converts
// in silence, and a conversion may read an agent or look one up.
func (w *walker) keep(f frame, h holder, t *syntax.Type, e *syntax.Expr, v value) {
	v = w.convert(f, e, v, t)
	if v.far {
		w.far[h] = true
	}
	_, stored := h.(store)
	for _, s := range v.kinds {
		w.set[fact{kind: holdsKind, species: s, holder: h}] = true
		w.referenced[s] = w.referenced[s] || stored
	}
	for _, from := range v.aliases {
		w.flows = append(w.flows, flow{from, h, e.Span, f.scope.outside(from)})
	}
}

// convert returns the value of e as another type.
func (w *walker) convert(f frame, e *syntax.Expr, v value, t *syntax.Type) value {
	if s := w.Find(t.Name); s != nil && (isNumber(v.typ) || v.typ.Name == "point") {
		found := w.item(w.population(f, e, s))
		found.anywhere = found.anywhere && !s.IsGrid()
		return found
	}
	if s := w.Find(t.Name); s != nil && v.typ != nilType && v.typ.Name == "unknown" && f.mode != inInit && !w.everywhere(s) {
		w.wrap(e.Span, guarding, func(inner string) string { return "world.gp_no_index(" + inner + ")" })
	}
	if len(v.kinds) > 0 && isScalar(t) && t.Name != "bool" {
		if t.Name == "point" {
			w.locate(f, e, v)
		} else {
			w.identify(f, e, v)
		}
	}
	return w.as(t, v)
}
