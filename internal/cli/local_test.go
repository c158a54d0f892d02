//go:build linux

package cli

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestKillingAPCWithItsLocalCoordinatorChangesNothing(t *testing.T) {
	t.Parallel()
	dir, args := t.TempDir(), []string{"run", "-v", "--engine", "native", "--lps", "6", "--checkpoint-every", "20"}
	var workers []process
	for i := range 3 {
		workers = append(workers, start(t, "worker", "--listen", "127.0.0.1:0"))
		args = append(args, "--worker", workers[i].await(t, "listening on (.*)"))
	}
	p := start(t, slices.Concat(args, longRun, []string{"--out", dir})...)
	workers[1].await(t, "coordinating 2 LPs")
	p.await(t, "wrote a checkpoint")
	require.NoError(t, workers[1].Process.Kill())
	require.Regexp(t, `(?s)lost ws:.*going on without ws:.*going on from cycle [1-9].*on 4 LPs`, p.requireSuccess(t))
	require.Equal(t, undisturbed(t, longRun...), result(t, dir))
	for range 2 {
		workers[2].await(t, "coordinating 2 LPs")
	}
}
