// Package slurm reads the allocation that this process is in, and starts programs on its nodes.
package slurm

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// A Node is a machine, with what the allocation has of it.
type Node struct {
	Name      string
	Cores     int
	Mebibytes int // 0 for all
}

// An Allocation is that of a job.
type Allocation struct {
	Job   string
	Nodes []Node
	// Here is the node that this process is on. It is nil on a login node.
	Here *Node
	// Task says that this process is a task of a job step, so that others like it may have the other nodes.
	Task bool
}

// firstSpecialStep is below the numbers of the steps that are no srun's: the batch script's, and salloc's shell's.
const firstSpecialStep = 0xfffffff0

// Find reads the environment of a machine with a name. Outside an allocation it returns nil.
func Find(env func(string) string, hostname string) (a *Allocation, err error) {
	a = &Allocation{Job: cmp.Or(env("SLURM_JOB_ID"), env("SLURM_JOBID"))}
	list := cmp.Or(env("SLURM_JOB_NODELIST"), env("SLURM_NODELIST"))
	if a.Job == "" || list == "" {
		return nil, nil //nolint:nilnil // there is none
	} else if env("SLURM_HET_SIZE") != "" {
		return nil, fmt.Errorf("job %s is heterogeneous", a.Job)
	}
	names, err := expandNames(list)
	if err != nil {
		return nil, fmt.Errorf("SLURM_JOB_NODELIST is %.100q, which %w", list, err)
	}
	counts := env("SLURM_JOB_CPUS_PER_NODE")
	cores, ok := expandCounts(counts)
	if !ok || len(cores) != len(names) {
		return nil, fmt.Errorf("SLURM_JOB_CPUS_PER_NODE is %.100q, which does not give a count for each of %d nodes", counts, len(names))
	}
	perNode, _ := number(env("SLURM_MEM_PER_NODE"))
	perCore, _ := number(env("SLURM_MEM_PER_CPU"))
	for i, name := range names {
		a.Nodes = append(a.Nodes, Node{name, cores[i], cmp.Or(perNode, perCore*cores[i])})
	}
	short, _, _ := strings.Cut(hostname, ".")
	for _, own := range []string{short, hostname, env("SLURMD_NODENAME")} {
		if i := slices.Index(names, own); i >= 0 {
			a.Here = &a.Nodes[i]
		}
	}
	step, err := strconv.ParseUint(cmp.Or(env("SLURM_STEP_ID"), env("SLURM_STEPID")), 10, 32)
	a.Task = err == nil && step < firstSpecialStep
	return a, nil
}

// Command returns one that runs a program on a node of this process's allocation, and passes its
// standard input and output on unchanged.
func (n Node) Command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command("srun", append([]string{
		"--nodes=1", "--ntasks=1", "--nodelist=" + n.Name, "--mem=0", "--cpu-bind=none", "--mpi=none", "--export=ALL",
		"--job-name=gamapar", "--unbuffered", "--quiet", program,
	}, args...)...)
	// srun takes options from the environment too, where the job has left those for its own tasks. The two that are
	// added give the step all of the job's part of the node, beside any others. Before Slurm 20.11 it had that anyway.
	cmd.Env = append(slices.DeleteFunc(os.Environ(), isOption), "SLURM_OVERLAP=1", "SLURM_WHOLE=1")
	return cmd
}

// isOption reports whether an entry of the environment may tell srun more than which job it is in.
func isOption(entry string) bool {
	starts := func(prefix string) bool { return strings.HasPrefix(entry, prefix) }
	return (starts("SLURM_") || starts("SRUN_")) &&
		!slices.ContainsFunc([]string{"SLURM_JOB_ID=", "SLURM_JOBID=", "SLURM_CONF", "SLURM_CLUSTER_NAME=", "SLURM_WORKING_CLUSTER=", "SLURM_JWT=", "SLURM_SACK_"}, starts)
}
