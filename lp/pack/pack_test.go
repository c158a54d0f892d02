package pack

import (
	"bytes"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
)

var sample = lp.List(
	lp.Value{}, lp.Bool(true), lp.Int(-7), lp.Float(3), lp.Float(math.Copysign(0, -1)), lp.Float(math.NaN()), lp.Float(5e-324), lp.Text("蜂\x00"), lp.Text(""),
	lp.XYZ(1, 2, 3), lp.List(), lp.Ref("bee", 1<<51), lp.Value{Kind: lp.KindMap, Items: []lp.Value{lp.Int(1), lp.List(lp.Float(0.1))}},
	lp.Value{Kind: lp.KindObject, Text: "rgb", Items: []lp.Value{lp.Int(1)}},
)

func TestValuesKeepEveryBit(t *testing.T) {
	for _, encode := range []func(any) ([]byte, error){Compact, Named} {
		data, err := encode(lp.Named{Name: "all", Value: sample})
		require.NoError(t, err)
		var got lp.Named
		require.NoError(t, Decode(data, &got))
		require.True(t, sample.Equal(got.Value), got.Value)
	}
}

func TestAFewBytesCannotAskForMuch(t *testing.T) {
	for data, message := range map[string]string{
		"\xdd\x7f\xff\xff\xff":                      "unexpected EOF",
		"\xdb\x7f\xff\xff\xff":                      "unexpected EOF",
		string(bytes.Repeat([]byte{0x91}, 100_000)): "nests more than 256 deep",
		"\x90\x90": "more follows",
	} {
		require.ErrorContains(t, Decode([]byte(data), new([]lp.Value)), message)
	}
}

func FuzzDecode(f *testing.F) {
	data, err := Compact(sample)
	require.NoError(f, err)
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second lp.Value
		if Decode(data, &first) != nil {
			return
		}
		again, err := Compact(first)
		require.NoError(t, err)
		require.NoError(t, Decode(again, &second))
		require.Equal(t, first.String(), second.String())
	})
}
