package native

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/lp"
)

// A codec turns an agent's state into Values and back. It is sorted by name.
type codec []field

type field struct {
	name  string
	index int
	converter
}

type converter struct {
	encode func(reflect.Value) lp.Value
	decode func(reflect.Value, lp.Value)
}

func newCodec[T any]() codec {
	var c codec
	for f := range reflect.TypeFor[T]().Fields() {
		name, species, _ := strings.Cut(f.Tag.Get("attr"), ",")
		if name == "" || !f.IsExported() {
			panic(fmt.Sprintf("native: field %s must be exported and have an attr tag", f.Name))
		}
		c = append(c, field{name, f.Index[0], converterFor(f.Type, species)})
	}
	slices.SortFunc(c, func(a, b field) int { return cmp.Compare(a.name, b.name) })
	return c
}

func converterFor(t reflect.Type, species string) converter {
	switch t {
	case reflect.TypeFor[bool]():
		return scalar(lp.Bool, func(v lp.Value) bool { return v.Int != 0 })
	case reflect.TypeFor[int]():
		return scalar(lp.Int, func(v lp.Value) int { return int(v.Int) })
	case reflect.TypeFor[float64]():
		return scalar(lp.Float, lp.Value.Number)
	case reflect.TypeFor[string]():
		return scalar(lp.Text, func(v lp.Value) string { return v.Text })
	case reflect.TypeFor[lp.ID]():
		return scalar(
			func(id lp.ID) lp.Value { return lp.Ref(species, id) },
			func(v lp.Value) lp.ID { return lp.ID(v.Int) })
	case reflect.TypeFor[lp.Point]():
		return scalar(
			func(p lp.Point) lp.Value { return lp.XYZ(p.X, p.Y, 0) },
			func(v lp.Value) lp.Point { return lp.Point{X: v.Items[0].Float, Y: v.Items[1].Float} })
	}
	if t.Kind() != reflect.Slice {
		panic(fmt.Sprintf("native: an attribute cannot have the type %s", t))
	}
	return sliceOf(t, converterFor(t.Elem(), species))
}

func scalar[V any](encode func(V) lp.Value, decode func(lp.Value) V) converter {
	return converter{
		func(v reflect.Value) lp.Value { return encode(*v.Addr().Interface().(*V)) },
		func(v reflect.Value, value lp.Value) { *v.Addr().Interface().(*V) = decode(value) },
	}
}

func sliceOf(t reflect.Type, item converter) converter {
	return converter{
		func(v reflect.Value) lp.Value {
			items := make([]lp.Value, v.Len())
			for i := range items {
				items[i] = item.encode(v.Index(i))
			}
			return lp.List(items...)
		},
		func(v reflect.Value, value lp.Value) {
			v.Set(reflect.MakeSlice(t, len(value.Items), len(value.Items)))
			for i, value := range value.Items {
				item.decode(v.Index(i), value)
			}
		},
	}
}

func (c codec) names() []string {
	names := make([]string, len(c))
	for i, f := range c {
		names[i] = f.name
	}
	return names
}

func (c codec) encode(state any) []lp.Value {
	v := reflect.ValueOf(state).Elem()
	values := make([]lp.Value, len(c))
	for i, f := range c {
		values[i] = f.encode(v.Field(f.index))
	}
	return values
}

// decode sets the given fields of state, or all of them if fields is nil.
func (c codec) decode(state any, values []lp.Value, fields []int) error {
	if fields == nil && len(values) != len(c) {
		return fmt.Errorf("got %d attributes for a species that has %d", len(values), len(c))
	}
	v := reflect.ValueOf(state).Elem()
	for i, value := range values {
		if fields != nil {
			i = fields[i]
		}
		c[i].decode(v.Field(c[i].index), value)
	}
	return nil
}
