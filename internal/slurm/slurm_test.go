package slurm

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func find(settings string) (*Allocation, error) {
	env := map[string]string{"SLURM_JOB_ID": "7", "SLURM_JOB_NODELIST": "n[1-2],big", "SLURM_JOB_CPUS_PER_NODE": "4(x2),8"}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		env[name] = value
	}
	return Find(func(name string) string { return env[name] }, "n2.example.org")
}

func TestListsOfNodes(t *testing.T) {
	for list, want := range map[string]string{
		"n1": "n1", "n[01-03,7]": "n01 n02 n03 n7", "n[9-10],gpu-1.x": "n9 n10 gpu-1.x", "r[1-2]n[099-100]b": "r1n099b r1n100b r2n099b r2n100b",
	} {
		names, err := expandNames(list)
		require.NoError(t, err)
		require.Equal(t, strings.Fields(want), names)
	}
	for _, list := range []string{"n[1-", "n[]", "n[3-1]", "n[1--2]", "a,", ",a", "a b", "/etc/hosts", "n[1-99999999999999999999]"} {
		_, err := expandNames(list)
		require.ErrorIs(t, err, errList, list)
	}
	for _, list := range []string{"n[0-1024]", "r[1-40]n[1-40]", "a[1-1024],b"} {
		_, err := expandNames(list)
		require.ErrorIs(t, err, errTooMany, list)
	}
}

func TestAnAllocation(t *testing.T) {
	a, err := find("SLURM_MEM_PER_CPU=500")
	require.NoError(t, err)
	require.Equal(t, &Allocation{Job: "7", Nodes: []Node{{"n1", 4, 2000}, {"n2", 4, 2000}, {"big", 8, 4000}}, Here: &Node{"n2", 4, 2000}}, a)
	a, _ = find("SLURM_MEM_PER_NODE=900 SLURMD_NODENAME=big")
	require.Equal(t, &Node{"big", 8, 900}, a.Here)
	a, _ = find("SLURM_JOB_NODELIST=c[1-3]")
	require.Nil(t, a.Here)
	for step, want := range map[string]bool{"": false, "0": true, "12": true, "4294967290": false, "-5": false} {
		a, _ = find("SLURM_STEP_ID=" + step)
		require.Equal(t, want, a.Task, step)
	}
	a, err = find("SLURM_JOB_ID=")
	require.True(t, a == nil && err == nil)
	for _, counts := range []string{"", "4(x2)", "4(x0),4(x3)", "0(x3)", "4(3)", "4(x99999999999)"} {
		_, err = find("SLURM_JOB_CPUS_PER_NODE=" + counts)
		require.ErrorContains(t, err, "a count for each of 3 nodes", counts)
	}
}

func FuzzLists(f *testing.F) {
	f.Add("n[01-03,7]", "4(x2),8,1")
	f.Add("r[1-2]n[1-2],a", "1(x5)")
	f.Fuzz(func(t *testing.T, names, counts string) {
		env := map[string]string{"SLURM_JOB_ID": "7", "SLURM_JOB_NODELIST": "n" + names, "SLURM_JOB_CPUS_PER_NODE": counts}
		a, err := Find(func(name string) string { return env[name] }, "login")
		if err != nil {
			require.ErrorContains(t, err, "SLURM_JOB_")
			return
		}
		require.LessOrEqual(t, len(a.Nodes), mostNodes)
		for _, node := range a.Nodes {
			require.Regexp(t, `^[\w.-]{1,255}$`, node.Name)
			require.Positive(t, node.Cores)
		}
	})
}
