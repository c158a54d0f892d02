package wire

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
)

// Number returns what GAMA reads back as exactly f.
func Number(f float64) any {
	switch {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	}
	return number(f)
}

// A number is finite, and is written so that GAMA does not take it for an int.
type number float64

func (n number) MarshalJSON() ([]byte, error) { return n.append(nil), nil }

func (n number) append(out []byte) []byte {
	f, start := float64(n), len(out)
	if math.Abs(f) <= 1<<53 && math.Float64bits(f) == math.Float64bits(float64(int64(f))) { // every id is
		return append(strconv.AppendInt(out, int64(f), 10), ".0"...)
	}
	if out = strconv.AppendFloat(out, f, 'g', -1, 64); !bytes.ContainsAny(out[start:], ".e") {
		out = append(out, ".0"...)
	}
	return out
}

// AppendJSON appends what json.Marshal gives, several times faster for what codecs encode.
func AppendJSON(out []byte, v any) (_ []byte, err error) {
	switch v := v.(type) {
	case nil:
		return append(out, "null"...), nil
	case bool:
		return strconv.AppendBool(out, v), nil
	case int:
		return strconv.AppendInt(out, int64(v), 10), nil
	case int64:
		return strconv.AppendInt(out, v, 10), nil
	case number:
		return v.append(out), nil
	case []any:
		if v == nil {
			break
		}
		out = append(out, '[')
		for i := 0; i < len(v) && err == nil; i++ {
			if i > 0 {
				out = append(out, ',')
			}
			out, err = AppendJSON(out, v[i])
		}
		return append(out, ']'), err
	}
	text, err := json.Marshal(v)
	return append(out, text...), err
}
