package host

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/internal/slurm"
)

func TestANodeMustSeeTheSameModel(t *testing.T) {
	root := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(root, "other.gaml"), []byte("model other"), 0o600))
	for _, model := range []string{"missing.gaml", "other.gaml"} {
		flag, err := json.Marshal(Node{Node: slurm.Node{Name: "n1", Cores: 1}, Root: root, Model: model, Hash: "the coordinator's"})
		require.NoError(t, err)
		err = new(Worker).ServeNode(t.Context(), string(flag), nil, nil)
		require.ErrorContains(t, err, "does not see the same "+filepath.Join(root, model))
		require.EqualError(t, explain(err, "it failed\nsrun: error: n1: task 0: Exited with exit code 1\n"), "it failed")
	}
}
