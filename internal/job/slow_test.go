//go:build unix

package job

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/internal/gamatest"
	"github.com/gamapar/gamapar/lp"
)

func TestACycleAndAnInitOfFiveMinutesKeepTheirConnections(t *testing.T) {
	if gamatest.Installation(t); testing.Short() {
		t.Skip("takes over five minutes")
	}
	for _, phase := range []string{"init", "step"} {
		t.Run(phase, func(t *testing.T) {
			t.Parallel()
			pipe, read := filepath.Join(t.TempDir(), "pipe.txt"), make(chan error, 1)
			require.NoError(t, syscall.Mkfifo(pipe, 0o600))
			go func() {
				file, err := os.OpenFile(pipe, os.O_WRONLY, 0) // which waits for the reader
				time.Sleep(5 * time.Minute)
				read <- err
				_ = file.Close()
			}()
			j := load(t, "testdata/faults/slow.toml")
			j.Set("slow", lp.Text(phase))
			j.Set("pipe", lp.Text(pipe))
			fleet := fleetFor(t, j, onWorkers(t, GAMA, 1))
			fleet.Silence = 15 * time.Second
			result, err := fleet.Run(t.Context(), j, Run{LPs: 1})
			require.NoError(t, err)
			require.Len(t, result.Series, 3)
			require.Len(t, read, 1, "the model did not wait")
			require.NoError(t, <-read)
		})
	}
}
