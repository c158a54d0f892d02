package job

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/gamatest"
)

func TestAFreshGAMAPlaysOnAfterAWarningInInit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "warns.gaml")
	require.NoError(t, os.WriteFile(path, []byte(`model warns
global { init { create bee number: 2; } }
species bee {
	bee queen;
	int age;
	init { age <- queen.age; }
	reflex grow { age <- queen.age + 1; }
}
experiment main;`), 0o600))
	server, err := gamatest.Installation(t).Start(t.Context(), PlainOptions(true))
	require.NoError(t, err)
	defer server.Close()
	run, err := RunPlain(t.Context(), server, load(t, path).WithCycles(3), false)
	require.NoError(t, err)
	require.Equal(t, 3, run.Cycles)
}

func TestAnExperimentsPauseEndsARunOfABatchOnEveryEngine(t *testing.T) {
	path := filepath.Join(t.TempDir(), "days.gaml")
	require.NoError(t, os.WriteFile(path, []byte(`model days
global { int day update: day + 1; }
experiment season type: gui {
	int patience <- 50;
	reflex harvest when: day = 3 { ask simulation { do pause(); } }
	reflex give_up { if day = patience { ask simulation { do pause(); } } }
}
experiment short type: gui {
	reflex harvest when: day = 3 { ask simulation { do pause(); } }
}`), 0o600))
	j := load(t, path)
	text, err := gamlext.Plain(j.Source(), j.Cycles, false)
	require.NoError(t, err)
	require.Contains(t, text, "reflex harvest when: day = 3 { ask simulation { gp_stopped <- true; } }")
	require.NotContains(t, text, "give_up", "GAMA would not find its attribute")

	j.Experiment = "short"
	require.Len(t, mustRun(t, j, natively, Run{LPs: 1}).Series, 4)
	t.Run("on real GAMA", func(t *testing.T) {
		run, err := RunPlain(t.Context(), gamatest.Server(t), j, false)
		require.NoError(t, err)
		require.Equal(t, 4, run.Cycles)
	})
}
