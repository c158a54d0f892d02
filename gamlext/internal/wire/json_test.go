package wire

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestANumberReadsBackAsTheSameFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	floats := []float64{0, math.Copysign(0, -1), 1 << 52, 1<<53 - 1, 1<<53 + 2, -1 << 63, 1 << 63, 1e21, 5e-324, math.MaxFloat64}
	for range 2000 {
		floats = append(floats, math.Float64frombits(random.Uint64()), float64(random.Int64()>>random.IntN(64)))
	}
	for _, f := range floats {
		text, err := AppendJSON(nil, Number(f))
		require.NoError(t, err)
		back, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
		require.NoError(t, err)
		require.True(t, math.Float64bits(back) == math.Float64bits(f) || math.IsNaN(back) && math.IsNaN(f), "%s", text)
		require.True(t, strings.ContainsAny(string(text), `.e"`), "GAMA would read %s as an int", text)
	}
}

func TestAppendJSONGivesWhatMarshalDoes(t *testing.T) {
	v := []any{nil, true, -3, int64(7), Number(0.1), "a \"<é>\"", []any{}, []any(nil), []any{[]any{Number(2)}, []int{1, 2}}, shape{Type: "Point"}}
	want, err := json.Marshal(v)
	require.NoError(t, err)
	got, err := AppendJSON([]byte("x"), v)
	require.NoError(t, err)
	require.Equal(t, "x"+string(want), string(got))

	_, err = AppendJSON(nil, []any{math.NaN(), 1})
	require.Error(t, err)
}
