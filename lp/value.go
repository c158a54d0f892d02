package lp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of Value. Their numbers are part of the digest and never change.
const (
	KindNil    Kind = iota
	KindBool        // Int is 0 or 1
	KindInt         // Int
	KindFloat       // Float
	KindText        // Text
	KindPoint       // Items has the floats x, y and z
	KindList        // Items
	KindMap         // Items has key, value, key, value, in the map's order
	KindAgent       // Text is the species and Int the id
	KindObject      // Text is a type such as "rgb" and Items its parts
)

// A Value is an attribute or a global, in a form that any engine can read.
type Value struct {
	Kind  Kind
	Int   int64
	Float float64
	Text  string
	Items []Value
}

// Named is a Value with a name.
type Named struct {
	Name  string
	Value Value
}

// Bool returns b as a Value.
func Bool(b bool) Value {
	if b {
		return Value{Kind: KindBool, Int: 1}
	}
	return Value{Kind: KindBool}
}

// Int returns n as a Value.
func Int(n int) Value { return Value{Kind: KindInt, Int: int64(n)} }

// Float returns f as a Value. All NaNs become one.
func Float(f float64) Value {
	if math.IsNaN(f) {
		f = math.NaN()
	}
	return Value{Kind: KindFloat, Float: f}
}

// Text returns s as a Value.
func Text(s string) Value { return Value{Kind: KindText, Text: s} }

// XYZ returns a point as a Value.
func XYZ(x, y, z float64) Value {
	return Value{Kind: KindPoint, Items: []Value{Float(x), Float(y), Float(z)}}
}

// List returns a list of the items.
func List(items ...Value) Value { return Value{Kind: KindList, Items: items} }

// Ref returns a reference to an agent.
func Ref(species string, id ID) Value {
	return Value{Kind: KindAgent, Text: species, Int: int64(id)}
}

// Number returns an int, a float or a bool as a float64.
func (v Value) Number() float64 {
	if v.Kind == KindFloat {
		return v.Float
	}
	return float64(v.Int)
}

// As converts what a user gave to a bool, an int of 32 bits, a float or a text.
// It reads a number or a truth value from a text, and never rounds.
func (v Value) As(kind Kind) (Value, error) {
	text := v.String()
	if v.Kind == KindText {
		text = strings.TrimSpace(v.Text)
	}
	f, err := strconv.ParseFloat(text, 64)
	isNumber := err == nil && !math.IsNaN(f) && !math.IsInf(f, 0)
	switch {
	case kind == KindText && v.Kind == KindText:
		return v, nil
	case kind == KindBool && (strings.EqualFold(text, "true") || strings.EqualFold(text, "false")):
		return Bool(strings.EqualFold(text, "true")), nil
	case kind == KindFloat && isNumber:
		return Float(f), nil
	case kind == KindInt && isNumber && f == math.Trunc(f) && math.Abs(f) <= math.MaxInt32:
		return Int(int(f)), nil
	}
	return v, fmt.Errorf("%v is not %s", v, map[Kind]string{
		KindBool: "true or false", KindText: "a text in quotes",
		KindFloat: "a number (write decimals with a point, as in 0.5)",
		KindInt:   "a whole number between -2147483647 and 2147483647",
	}[kind])
}

// Equal reports whether v and w are the same to the last bit.
func (v Value) Equal(w Value) bool {
	return v.Kind == w.Kind && v.Int == w.Int && v.Text == w.Text &&
		math.Float64bits(v.Float) == math.Float64bits(w.Float) &&
		slices.EqualFunc(v.Items, w.Items, Value.Equal)
}

// String writes v so that unequal values of one kind read differently. Floats
// round-trip, and text is quoted.
func (v Value) String() string {
	switch v.Kind {
	case KindBool:
		return strconv.FormatBool(v.Int != 0)
	case KindInt:
		return strconv.FormatInt(v.Int, 10)
	case KindFloat:
		return strconv.FormatFloat(v.Float, 'g', -1, 64)
	case KindText:
		return strconv.Quote(v.Text)
	case KindPoint:
		return "{" + join(v.Items) + "}"
	case KindList:
		return "[" + join(v.Items) + "]"
	case KindMap:
		var pairs []string
		for pair := range slices.Chunk(v.Items, 2) {
			pairs = append(pairs, pair[0].String()+"::"+pair[len(pair)-1].String())
		}
		return "[" + strings.Join(pairs, ",") + "]"
	case KindAgent:
		return v.Text + "(" + strconv.FormatInt(v.Int, 10) + ")"
	case KindObject:
		return v.Text + "(" + join(v.Items) + ")"
	default:
		return "nil"
	}
}

func join(items []Value) string {
	var b strings.Builder
	text := ""
	for i := range items {
		if i > 0 {
			b.WriteByte(',')
		}
		// Long lists often repeat a number, and writing one is slow.
		if i == 0 || !items[i].Equal(items[i-1]) {
			text = items[i].String()
		}
		b.WriteString(text)
	}
	return b.String()
}
