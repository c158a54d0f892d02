package wire

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
)

// A Codec carries the values of one GAML type. Write and Read are GAML
// expressions in which $ stands for the value, which must be cheap to repeat.
type Codec struct {
	// Write gives what to_gaml may print, and Decode makes a Value of that. Decode
	// panics on anything else.
	Write  string
	Decode func(lp.Value) lp.Value
	// Encode gives what to send as JSON, and Read makes a GAML value of that.
	Encode func(lp.Value) any
	Read   string
}

// Apply fills in the $ of a Write or a Read.
func Apply(pattern, value string) string { return strings.ReplaceAll(pattern, "$", value) }

// Types makes the codecs of one model.
type Types struct {
	Species []string // by number
	// Dir is the model's folder. Files are named relative to it, so that a
	// result does not depend on where the model is kept.
	Dir string
	// Serial says that values only leave GAMA, and a dead agent as nil.
	Serial bool
}

// Float is the codec of a float.
var Float = Codec{
	Write: "string($)", Read: "float($)",
	Decode: func(v lp.Value) lp.Value {
		f, err := strconv.ParseFloat(v.Text, 64)
		if err != nil {
			panic(fmt.Sprintf("%v is not a float", v))
		}
		return lp.Float(f)
	},
	Encode: func(v lp.Value) any { return Number(v.Number()) },
}

func same(v lp.Value) lp.Value { return v }

var (
	integer = Codec{"$", same, func(v lp.Value) any { return v.Int }, "int($)"}
	boolean = Codec{"$", same, func(v lp.Value) any { return v.Int != 0 }, "bool($)"}
	text    = optional(Codec{"$", same, func(v lp.Value) any { return v.Text }, "string($)"})
	point   = optional(Codec{"$", same, func(v lp.Value) any { return each(v.Items, Float.Encode) }, "point($)"})
)

func each[T any](items []lp.Value, f func(lp.Value) T) []T {
	out := make([]T, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// optional lets a codec's values be nil.
func optional(c Codec) Codec {
	write := c.Write
	if write != "$" {
		write = "($ = nil ? nil : " + write + ")"
	}
	return Codec{
		Write: write, Read: "($ = nil ? nil : " + c.Read + ")",
		Decode: func(v lp.Value) lp.Value {
			if v.Kind == lp.KindNil {
				return v
			}
			return c.Decode(v)
		},
		Encode: func(v lp.Value) any {
			if v.Kind == lp.KindNil {
				return nil
			}
			return c.Encode(v)
		},
	}
}

// Element starts the name of every iterator's element in a codec.
const Element = "gp_item_"

func listOf(item Codec) Codec {
	// An inner iterator would overwrite an outer one's element of the same name.
	collect := func(list, pattern string) string {
		name := fmt.Sprint(Element, strings.Count(pattern, "collect"))
		return fmt.Sprintf("(%s collect (%s: %s))", list, name, Apply(pattern, name))
	}
	c := Codec{
		Write:  collect("$", item.Write),
		Read:   collect("list($)", item.Read),
		Decode: func(v lp.Value) lp.Value { return lp.List(each(v.Items, item.Decode)...) },
		Encode: func(v lp.Value) any { return each(v.Items, item.Encode) },
	}
	if item.Write == "$" {
		c.Write = "$"
	}
	return c
}

// A part is one component of an object, and the GAML that takes it from $.
type part struct {
	get string
	Codec
}

// object is the codec of a value that build makes from its parts %[1]s, %[2]s, ...
func object(name, build string, parts ...part) Codec {
	var writes []string
	var reads []any
	for i, p := range parts {
		writes = append(writes, Apply(p.Write, p.get))
		reads = append(reads, Apply(p.Read, fmt.Sprintf("list($)[%d]", i)))
	}
	return Codec{
		Write: "[" + strings.Join(writes, ", ") + "]", Read: fmt.Sprintf(build, reads...),
		Decode: func(v lp.Value) lp.Value {
			out := lp.Value{Kind: lp.KindObject, Text: name}
			for i, p := range parts {
				out.Items = append(out.Items, p.Decode(v.Items[i]))
			}
			return out
		},
		Encode: func(v lp.Value) any {
			out := make([]any, len(parts))
			for i, p := range parts {
				out[i] = p.Encode(v.Items[i])
			}
			return out
		},
	}
}

func mapOf(key, item Codec) Codec {
	columns := object("", "create_map(%s, %s)", part{"$.keys", listOf(key)}, part{"$.values", listOf(item)})
	c := columns
	c.Decode = func(v lp.Value) lp.Value {
		v, out := columns.Decode(v), lp.Value{Kind: lp.KindMap}
		for i, key := range v.Items[0].Items {
			out.Items = append(out.Items, key, v.Items[1].Items[i])
		}
		return out
	}
	c.Encode = func(v lp.Value) any {
		var keys, values []lp.Value
		for pair := range slices.Chunk(v.Items, 2) {
			keys, values = append(keys, pair[0]), append(values, pair[1])
		}
		return columns.Encode(lp.List(lp.List(keys...), lp.List(values...)))
	}
	return c
}

// Of returns the codec of a type. Graphs, paths and the like have none, and get that of unknown.
func (ts Types) Of(t *value.Type) Codec {
	switch t.Kind {
	case value.KindInt:
		return integer
	case value.KindFloat:
		return Float
	case value.KindBool:
		return boolean
	case value.KindString:
		return text
	case value.KindPoint:
		return point
	case value.KindList:
		return listOf(ts.Of(t.Items()))
	case value.KindMap:
		return mapOf(ts.Of(t.Keys()), ts.Of(t.Items()))
	default:
		if c, ok := ts.objectOf(t); ok {
			return optional(c)
		}
		return ts.dynamic()
	}
}
