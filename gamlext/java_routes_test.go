package gamlext_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/gamlext"
)

// townWith takes settings such as `side <- 24;`, each in place of the one that the model has.
func townWith(t *testing.T, settings string) gamlext.Source {
	data, err := os.ReadFile("testdata/routes/town.gaml")
	require.NoError(t, err)
	text := string(data)
	for setting := range strings.SplitSeq(settings, "; ") {
		name, _, _ := strings.Cut(setting, " <- ")
		before, after, found := strings.Cut(text, " "+name+" <- ")
		require.True(t, found, setting)
		text = before + " " + setting + after[strings.Index(after, ";"):]
	}
	// From a road with a piece of no length, GAMA may go all the way at once.
	return inline(text, gamlext.Species{Name: "person", Speed: 1e4})
}

// The lines are compared too, so a graph that Java gives up on fails this.
func TestJavaKeepsRoutesAndMovesAsGAMADoes(t *testing.T) {
	for _, settings := range []string{
		`aim <- "road"`,
		`aim <- "open"`,
		`aim <- "junction"; side <- 24`,
		`aim <- "junction"; side <- 12; regular <- true`,
		`aim <- "yard"; two_way <- true`,
		`aim <- "house"; sort <- "weighted"; plump <- true`,
		`aim <- "yard"; sort <- "directed"; two_way <- true`,
		`aim <- "yard"; sort <- "lines"; regular <- true`,
		`aim <- "house"; sort <- "guided"`,
		`aim <- "junction"; sort <- "junctions"; two_way <- true`,
	} {
		t.Run(settings, func(t *testing.T) {
			source := townWith(t, settings)
			got, want := sightOf(t, source, 15, 1, false), sightOf(t, source, 15, 1, true)
			require.Empty(t, want.failure+got.failure)
			require.Equal(t, want.lines, got.lines)
			require.Equal(t, want.result.Digest(), got.result.Digest(), "GAML and Java: %s", firstDifference(want.result, got.result))
		})
	}
}

func TestARunSaysWhyItKeepsNoRoutes(t *testing.T) {
	source := townWith(t, `sort <- "raised"`)
	got, want := sightOf(t, source, 3, 1, false), sightOf(t, source, 3, 1, true)
	require.Empty(t, want.failure+got.failure)
	require.Len(t, got.lines, 1)
	require.Contains(t, got.lines[0], "keeps no routes")
	require.Equal(t, want.result.Digest(), got.result.Digest())
}
