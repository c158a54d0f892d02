//go:build unix

package bridge_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/gamatest"
)

func TestCompiledJavaIsKeptAndMadeAgainIfDamaged(t *testing.T) {
	i := gamatest.Installation(t)
	if i.Version != "2025.6.4" || testing.Short() {
		t.Skip("starts GAMA 2025.06.4 three times")
	}
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", "")
	staged, err := gamlext.Stage(gamlext.Source{Path: "m.gaml", Read: func(string) (string, error) { return "model m\nspecies ant;\nexperiment e;", nil }})
	require.NoError(t, err)
	start := func() (path string, kept os.FileInfo) {
		server, err := i.Start(t.Context(), bridge.StartOptions{Accelerate: true, Memory: "1g"})
		require.NoError(t, err)
		defer server.Close()
		l := bridge.NewLP(staged, bridge.LPOptions{Server: server, Slower: func(reason string) { t.Error(reason) }})
		defer l.Close()
		m, err := l.Open(t.Context())
		require.NoError(t, err)
		require.False(t, m.Serial)
		cache, _ := os.UserCacheDir()
		paths, _ := filepath.Glob(filepath.Join(cache, "gamapar", "*"))
		require.Len(t, paths, 1)
		kept, err = os.Stat(paths[0])
		require.NoError(t, err)
		return paths[0], kept
	}
	path, first := start()
	_, second := start()
	require.True(t, os.SameFile(first, second))

	require.NoError(t, os.Truncate(path, first.Size()-3))
	_, third := start()
	require.Equal(t, first.Size(), third.Size())
}
