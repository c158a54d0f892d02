package wire

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
)

const sample = `[nil,true,-3,'it\'s \"a\" \\ ],蜂',{1.0E-20,NaN,-Infinity},[[],[1]]]`

func TestParse(t *testing.T) {
	v, err := Parse(sample)
	require.NoError(t, err)
	require.Equal(t, `[nil,true,-3,"it's \"a\" \\ ],蜂",{1e-20,NaN,-Inf},[[],[1]]]`, v.String())

	// A bare float has lost digits, so it must never pass.
	for _, bad := range []string{"[0.5]", "[1", "[1,]", "'open", "{1,2}", "[]x", strings.Repeat("[", 1_000_000)} {
		_, err := Parse(bad)
		require.Error(t, err)
	}
}

func TestNumbersAreSentAsFloats(t *testing.T) {
	text, err := json.Marshal([]any{Number(3), Number(math.Copysign(0, -1)), Number(1e300), Number(math.NaN()), Number(math.Inf(-1)), Number(math.Inf(1))})
	require.NoError(t, err)
	require.Equal(t, `[3.0,-0.0,1e+300,"NaN","-Infinity","Infinity"]`, string(text))
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = Parse(text) // it must only not panic
		v, err := Parse("'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`, `"`, `\"`).Replace(text) + "'")
		require.NoError(t, err)
		require.Equal(t, lp.Text(text), v)
	})
}
