package batch

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheCopyForSlurmReplacesNothing(t *testing.T) {
	dir := t.TempDir()
	own := []string{filepath.Join(dir, "gamapar"), filepath.Join(dir, "gamapar-0123456789abcdef")}
	for _, path := range own {
		require.NoError(t, os.WriteFile(path, []byte("the user's"), 0o600))
	}
	var copies []os.FileInfo
	for range 2 {
		name, err := copySelf(dir)
		require.NoError(t, err)
		info, err := os.Stat(filepath.Join(dir, name))
		require.NoError(t, err)
		copies = append(copies, info)
	}
	require.True(t, os.SameFile(copies[0], copies[1]), "tasks may be running it")
	removeCopies(dir)
	left, _ := filepath.Glob(filepath.Join(dir, "*"))
	require.Equal(t, own, left)

	require.NoError(t, os.Rename(own[0], filepath.Join(dir, copies[0].Name())))
	_, err := copySelf(dir)
	require.ErrorContains(t, err, "move it away")
}
