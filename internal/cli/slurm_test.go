//go:build linux

package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/internal/gamatest"
	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/internal/output"
)

// walkers read a file whose name is nowhere in the model, so no hosts file would have it copied.
const walkers = `model walkers
global {
	float pace <- float(first(text_file("pa" + "ce.t" + "xt").contents));
	init { create walker number: 60; }
	reflex note { /* world */ }
}
species walker skills: [moving] {
	reflex walk { do wander speed: pace; /* walker */ }
}
`

func summaryIn(t *testing.T, dir string) (s struct {
	LPs, Threads int
	Partition    struct{ Owner []int }
}) {
	require.NoError(t, json.Unmarshal([]byte(readFile(t, dir, "summary.json")), &s))
	return s
}

func TestARunInsideASlurmAllocation(t *testing.T) {
	l := newLab(t, "slurmctld", "slurmd", "munged", "salloc", "srun")
	script, err := filepath.Abs("testdata/slurm.sh")
	require.NoError(t, err)
	cluster := l.start(t, "desk", script, l.dir, "1", "3")
	cluster.await(t, "Slurm is ready")
	defer cluster.finish()
	defer func() { require.NoError(t, cluster.Process.Signal(syscall.SIGTERM)) }()
	t.Setenv("SLURM_CONF", filepath.Join(l.dir, "slurm.conf"))

	// within starts a run after the words of a command.
	within := func(t *testing.T, command string, args ...[]string) (p process, dir string) {
		dir = t.TempDir()
		return l.start(t, "desk", slices.Concat(strings.Fields(command), []string{self(t), "run", "-v", "--out", dir}, slices.Concat(args...))...), dir
	}
	requireClean := func(t *testing.T, p process) {
		require.Eventually(t, func() bool {
			left, _ := filepath.Glob(filepath.Join(p.temp, "gamapar-*"))
			return len(left) == 0 && l.shell("desk", "squeue --noheader") == ""
		}, time.Minute, 50*time.Millisecond, "a worker or its folder was left")
	}
	const both = "salloc --nodes=2 --exclusive"
	model := func(t *testing.T, world, walker string) []string {
		dir := filepath.Join(t.TempDir(), "it's 100%j 模型")
		writeFile(t, dir, "pace.txt", "1.5\n")
		writeFile(t, dir, "walkers.gaml", strings.NewReplacer("/* world */", world, "/* walker */", walker).Replace(walkers))
		return []string{filepath.Join(dir, "walkers.gaml"), "--cycles", "10"}
	}

	t.Run("sbatch shares the world by the nodes' cores", func(t *testing.T) {
		args, dir := model(t, "", ""), t.TempDir()
		command := ""
		for _, word := range slices.Concat([]string{self(t), "run", "--balance=false", "--out", dir}, args) {
			command += host.ShellWord(word) + " "
		}
		p := l.start(t, "desk", "sbatch", "--nodes=2", "--ntasks-per-node=1", "--exclusive", "--output=log", "--wrap", command)
		p.requireSuccess(t)
		requireClean(t, p)
		require.True(t, output.Complete(dir), readFile(t, p.Dir, "log"))
		require.NotContains(t, readFile(t, p.Dir, "log"), "srun")
		require.Equal(t, undisturbed(t, args...), result(t, dir))
		s := summaryIn(t, dir)
		require.Equal(t, []int{2, 3}, []int{s.LPs, s.Threads})
		second := len(slices.DeleteFunc(slices.Clone(s.Partition.Owner), func(owner int) bool { return owner == 0 }))
		require.InDelta(t, 0.75, float64(second)/float64(len(s.Partition.Owner)), 0.04)
	})
	t.Run("one node, from the login node", func(t *testing.T) {
		p, dir := within(t, "salloc --nodelist=n02 --cpus-per-task=3", model(t, "", ""))
		require.Contains(t, p.requireSuccess(t), "has 1 node")
		require.Equal(t, 3, summaryIn(t, dir).Threads)
	})
	t.Run("a model that saves keeps its files", func(t *testing.T) {
		args := model(t, `save cycle to: "saved.txt" format: "text";`, "")
		p, _ := within(t, both, args)
		require.Contains(t, p.requireSuccess(t), "the model saves files")
		require.FileExists(t, filepath.Join(filepath.Dir(args[0]), "saved.txt"))
	})
	t.Run("what fails on the nodes at the start comes back", func(t *testing.T) {
		args := model(t, "", "")
		require.NoError(t, os.Remove(filepath.Join(filepath.Dir(args[0]), "pace.txt")))
		p, _ := within(t, both, args)
		_, printed := p.finish()
		require.Regexp(t, `(?s)starting again on this machine alone.*gamapar: .*pace.txt`, printed)
	})
	t.Run("a task of an srun stays where it is", func(t *testing.T) {
		p, dir := within(t, both+" srun --nodes=1 --ntasks=1", smallField)
		require.NotContains(t, p.requireSuccess(t), "Slurm's job")
		require.Equal(t, undisturbed(t, smallField...), result(t, dir))
	})
	t.Run("on real GAMA", func(t *testing.T) {
		p, dir := within(t, both+" --mem=3G", smallField, []string{"--gama", gamatest.Installation(t).Dir})
		require.Contains(t, p.requireSuccess(t), "on 2 LPs (GAMA", "the memory of each node has room for one")
		require.Equal(t, undisturbed(t, smallField...), result(t, dir))
		requireClean(t, p)
	})
	t.Run("cancelled", func(t *testing.T) {
		p, _ := within(t, both, strings.Fields("--set steps_per_day=100000"))
		job := p.await(t, `Slurm's job (\d+)`)
		p.await(t, "running blueberry")
		l.shell("desk", "scancel "+job)
		_, printed := p.finish()
		require.Contains(t, printed, "gamapar: no host can be reached")
		requireClean(t, p)
	})
	t.Run("a signal to the script asks for a checkpoint", func(t *testing.T) {
		p := l.start(t, "desk", "sbatch", "--nodes=2", "--output=log", "--wrap", "exec "+host.ShellWord(self(t))+" run --set steps_per_day=100000")
		job := p.await(t, `batch job (\d+)`)
		p.requireSuccess(t)
		require.Eventually(t, func() bool {
			log, _ := os.ReadFile(filepath.Join(p.Dir, "log"))
			return strings.Contains(string(log), "running blueberry")
		}, time.Minute, 50*time.Millisecond)
		l.shell("desk", "scancel --batch --signal=INT "+job)
		requireClean(t, p)
		require.Contains(t, readFile(t, p.Dir, "log"), "gamapar: interrupted\nTo go on from the last checkpoint")
	})
	t.Run("a node goes down", func(t *testing.T) {
		p, dir := within(t, both+" --no-kill", longRun, strings.Fields("--checkpoint-every 20 --silence 2s"))
		p.await(t, "wrote a checkpoint")
		l.shell("desk", "scontrol update nodename=n02 state=down reason=test")
		require.Regexp(t, `(?s)going on without n02.*going on from cycle [1-9]`, p.requireSuccess(t))
		require.Equal(t, undisturbed(t, longRun...), result(t, dir))
	})
}

func TestARunThatCannotUseSlurmsNodesStaysHere(t *testing.T) {
	bin := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(bin, "srun"), []byte("#!/bin/sh\necho 'srun: error: Slurm job 7 has expired' >&2\nexit 1\n"), 0o700))
	for name, value := range map[string]string{"PATH": bin, "SLURM_JOB_ID": "7", "SLURM_JOB_NODELIST": "n[01-02]", "SLURM_JOB_CPUS_PER_NODE": "4(x2)"} {
		t.Setenv(name, value)
	}
	writeFile(t, bin, "serial.toml", "model = 'walkers.gaml'\nserial = true\ncycles = 3\n")
	writeFile(t, bin, "walkers.gaml", walkers)
	writeFile(t, bin, "pace.txt", "1.5\n")
	for args, want := range map[string]string{
		"flocking --cycles=3":                 "n02: gamapar did not start: srun: error: Slurm job 7 has expired",
		"flocking --cycles=3 --sync=timewarp": "runs its LPs in one process",
		"flocking --cycles=3 --profile":       "samples only this machine",
		"flocking --cycles=3 --slurm=false":   "",
		"flocking --cycles=3 --hosts=":        "",
		filepath.Join(bin, "serial.toml"):     "the model is serial",
	} {
		status, _, stderr := gamapar(append([]string{"run", "--out", t.TempDir()}, strings.Fields(args)...)...)
		require.Zero(t, status, stderr)
		require.Equal(t, want != "", strings.Contains(stderr, "Slurm's nodes are not used"), stderr)
		require.Contains(t, stderr, want)
	}
}
