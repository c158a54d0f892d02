package cli

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// stored returns a copy of what an earlier release has written. Those files are never renewed.
func stored(t *testing.T, name string) string {
	dir := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format1", name))))
	return dir
}

func TestCheckpointsOfFormat1GoOn(t *testing.T) {
	for _, name := range []string{"blueberry", "auction"} {
		dir := stored(t, name)
		status, stdout, stderr := gamapar("resume", dir, "--lps", "3")
		require.Zero(t, status, stderr)
		require.Regexp(t, "resumed  from cycle [1-9]", stdout)
		require.Contains(t, stdout, "digest   "+readFile(t, dir, "digest.txt"))
	}
}

// The batch lacks one of its runs.
func TestABatchOfFormat1GoesOn(t *testing.T) {
	dir := stored(t, "batch")
	want := readFile(t, dir, "results.csv")
	status, _, stderr := gamapar("batch", filepath.Join(dir, "plan.toml"), "--engine", "native", "--out", dir)
	require.Zero(t, status, stderr)
	require.Contains(t, stderr, "1 of 4 runs are to do")
	require.Equal(t, want, readFile(t, dir, "results.csv"))
}
