package native

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/gamapar/gamapar/lp"
)

// A codec turns a state of type T into Values and back. It is sorted by name.
// Reflection finds each field's offset once, and is too slow to use after that.
type codec[T any] []field

type field struct {
	name   string
	offset uintptr
	converter
}

// A converter works on pointers to fields of one type.
type converter interface {
	// encode may reuse the items that into has.
	encode(into *lp.Value, p unsafe.Pointer)
	decode(p unsafe.Pointer, v lp.Value)
	copy(to, from unsafe.Pointer)
	equal(a, b unsafe.Pointer) bool
}

func newCodec[T any]() (c codec[T]) {
	for f := range reflect.TypeFor[T]().Fields() {
		name, species, _ := strings.Cut(f.Tag.Get("attr"), ",")
		converter := converterFor(f.Type, species)
		if name == "" || converter == nil {
			panic(fmt.Sprintf("native: field %s needs an attr tag and a supported type", f.Name))
		}
		c = append(c, field{name, f.Offset, converter})
	}
	slices.SortFunc(c, func(a, b field) int { return cmp.Compare(a.name, b.name) })
	return c
}

func converterFor(t reflect.Type, species string) converter {
	sameBits := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
	return cmp.Or(
		scalar[bool]{lp.Bool, func(v lp.Value) bool { return v.Int != 0 }, same[bool]}.matching(t),
		scalar[int]{lp.Int, func(v lp.Value) int { return int(v.Int) }, same[int]}.matching(t),
		scalar[float64]{lp.Float, lp.Value.Number, sameBits}.matching(t),
		scalar[string]{lp.Text, func(v lp.Value) string { return v.Text }, same[string]}.matching(t),
		scalar[lp.ID]{
			func(id lp.ID) lp.Value { return lp.Ref(species, id) },
			func(v lp.Value) lp.ID { return lp.ID(v.Int) }, same[lp.ID],
		}.matching(t),
		scalar[lp.Point]{
			func(p lp.Point) lp.Value { return lp.XYZ(p.X, p.Y, 0) },
			func(v lp.Value) lp.Point { return lp.Point{X: v.Items[0].Float, Y: v.Items[1].Float} },
			func(a, b lp.Point) bool { return sameBits(a.X, b.X) && sameBits(a.Y, b.Y) },
		}.matching(t),
	)
}

func same[V comparable](a, b V) bool { return a == b }

type scalar[V any] struct {
	to   func(V) lp.Value
	from func(lp.Value) V
	same func(a, b V) bool
}

// matching returns the converter for t if that is V or []V, and otherwise nil.
func (s scalar[V]) matching(t reflect.Type) converter {
	switch t {
	case reflect.TypeFor[V]():
		return &s
	case reflect.TypeFor[[]V]():
		return &slice[V]{s}
	}
	return nil
}

func (s *scalar[V]) encode(into *lp.Value, p unsafe.Pointer) { *into = s.to(*(*V)(p)) }
func (s *scalar[V]) decode(p unsafe.Pointer, v lp.Value)     { *(*V)(p) = s.from(v) }
func (s *scalar[V]) copy(to, from unsafe.Pointer)            { *(*V)(to) = *(*V)(from) }
func (s *scalar[V]) equal(a, b unsafe.Pointer) bool          { return s.same(*(*V)(a), *(*V)(b)) }

type slice[V any] struct{ item scalar[V] }

func (s *slice[V]) encode(into *lp.Value, p unsafe.Pointer) {
	items := resized(into.Items, len(*(*[]V)(p)))
	for i, item := range *(*[]V)(p) {
		items[i] = s.item.to(item)
	}
	*into = lp.List(items...)
}

func resized[V any](items []V, n int) []V {
	if cap(items) < n {
		return make([]V, n)
	}
	return items[:n]
}

func (s *slice[V]) decode(p unsafe.Pointer, v lp.Value) {
	items := make([]V, len(v.Items))
	for i := range items {
		items[i] = s.item.from(v.Items[i])
	}
	*(*[]V)(p) = items
}

func (s *slice[V]) copy(to, from unsafe.Pointer) {
	*(*[]V)(to) = append((*(*[]V)(to))[:0], *(*[]V)(from)...)
}

func (s *slice[V]) equal(a, b unsafe.Pointer) bool {
	return slices.EqualFunc(*(*[]V)(a), *(*[]V)(b), s.item.same)
}

func (c codec[T]) at(state *T, i int) unsafe.Pointer {
	return unsafe.Add(unsafe.Pointer(state), c[i].offset)
}

func (c codec[T]) names() []string {
	names := make([]string, len(c))
	for i, f := range c {
		names[i] = f.name
	}
	return names
}

func (c codec[T]) encode(into []lp.Value, state *T) []lp.Value {
	values := resized(into, len(c))
	for i, f := range c {
		f.encode(&values[i], c.at(state, i))
	}
	return values
}

// copy makes a deep copy, in the slices that to already has.
func (c codec[T]) copy(to, from *T) {
	for i, f := range c {
		f.copy(c.at(to, i), c.at(from, i))
	}
}

// changes encodes the fields in which state differs from before.
func (c codec[T]) changes(before, state *T) (fields []int, values []lp.Value) {
	for i, f := range c {
		if !f.equal(c.at(before, i), c.at(state, i)) {
			fields, values = append(fields, i), append(values, lp.Value{})
			f.encode(&values[len(values)-1], c.at(state, i))
		}
	}
	return fields, values
}

// decode sets the given fields of state, or all of them if fields is nil.
func (c codec[T]) decode(state *T, values []lp.Value, fields []int) error {
	if fields == nil && len(values) != len(c) {
		return fmt.Errorf("got %d attributes for a species that has %d", len(values), len(c))
	}
	for i, value := range values {
		if fields != nil {
			i = fields[i]
		}
		c[i].decode(c.at(state, i), value)
	}
	return nil
}
