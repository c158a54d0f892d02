package gamlext_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/gamatest"
	"github.com/gamapar/gamapar/lp"
)

// A sight is all that a user sees of a run.
type sight struct {
	result  *coordinator.Result
	lines   []string
	failure string
}

// sightOf runs a model on a real GAMA, and skips the test if that is to use gamapar's Java and does not have it.
func sightOf(t *testing.T, source gamlext.Source, cycles, count int, interpreted bool) (o sight) {
	staged, err := gamlext.Stage(source)
	require.NoError(t, err)
	server, slower := gamatest.Server(t), make(chan string, count)
	options := bridge.LPOptions{Address: server.Address, Interpreted: interpreted, Slower: func(reason string) { slower <- reason }}
	if count == 1 {
		options.Print = func(line string) { o.lines = append(o.lines, line) }
	}
	var lps []lp.LP
	for range count {
		lps = append(lps, bridge.NewLP(staged, options))
	}
	o.result, err = coordinator.Run(t.Context(), lps, coordinator.Options{Seed: source.Seed, Cycles: cycles})
	for _, l := range lps {
		require.NoError(t, l.Close())
	}
	if err != nil {
		o.failure = err.Error()
	} else if require.False(t, o.result.Model.Serial, "the model must be split"); interpreted {
		require.Len(t, slower, count)
	}
	if !interpreted && len(slower) > 0 {
		require.False(t, gamatest.IsAccelerated(t), "gamapar's Java was not loaded")
		t.Skip("needs a GAMA with gamapar's Java")
	}
	return o
}

// requireBothWaysAgree returns what GAMA's interpreter gave.
func requireBothWaysAgree(t *testing.T, source gamlext.Source, cycles int) sight {
	got, want := sightOf(t, source, cycles, 1, false), sightOf(t, source, cycles, 1, true)
	require.Equal(t, want.failure, got.failure)
	require.Equal(t, want.lines, got.lines)
	if want.result != nil {
		require.Equal(t, want.result.Digest(), got.result.Digest(), "GAML and Java: %s", firstDifference(want.result, got.result))
		two := sightOf(t, source, cycles, 2, false)
		require.Empty(t, two.failure)
		require.Equal(t, want.result.Digest(), two.result.Digest(), "1 LP and 2: %s", firstDifference(want.result, two.result))
	}
	return want
}

func TestJavaRunsAwkwardCodeAsGAMADoes(t *testing.T) {
	text, err := os.ReadFile("testdata/java/flow.gaml")
	require.NoError(t, err)
	o := requireBothWaysAgree(t, inline(string(text), gamlext.Species{Name: "ant", Speed: 1, AOI: 8}), 4)
	require.Empty(t, o.failure)
	require.Contains(t, o.lines, "warning: Cannot evaluate weight as the target agent is nil")
}

// TestJavaRunsRandomModelsAsGAMADoes compares as many models as GAMAPAR_RANDOM_MODELS says, with their warnings and errors.
func TestJavaRunsRandomModelsAsGAMADoes(t *testing.T) {
	for seed := range randomModels(t, 10) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			m := newRandomModel(1000 + seed)
			requireBothWaysAgree(t, m.source, m.Cycles)
		})
	}
}
